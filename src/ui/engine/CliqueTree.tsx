import { useEffect, useRef, type ReactElement } from 'react';
import { formatCount } from '../../model/numbers.ts';
import type { EngineReport, NamedVariable } from '../../reasoner/views/engine-report.ts';
import { show, useView } from '../../store/view.ts';

/** A separator sits on top of the clique below it. */
const SEPARATOR_HEIGHT = 18;

/** Pressing a name selects its attribute, here and on the canvas. */
export function VariableName({ variable: { name, attribute } }: { variable: NamedVariable }): ReactElement {
  const isSelected = useView(({ selection }) => attribute !== undefined && selection.includes(attribute));
  return (
    <button
      className="engine-name"
      title={attribute ? name : `${name}: a helper for an aggregate or a noisy-MAX`}
      disabled={!attribute}
      aria-pressed={isSelected}
      onClick={() => show({ selection: [attribute!] })}
    >
      <span className="clip">{name}</span>
    </button>
  );
}

export function CliqueTree({ report }: { report: EngineReport }): ReactElement {
  const { cliques, separators, drawing, cliqueCount, refusal } = report;
  const selection = useView((state) => state.selection);
  const host = useRef<HTMLDivElement>(null);
  useEffect(
    () =>
      void (host.current?.querySelector('.is-selected') ?? host.current?.querySelector('.clique'))?.scrollIntoView({
        block: 'nearest',
        inline: 'center',
      }),
    [report],
  );
  if (cliques.length === 0)
    return (
      <p className="empty">
        {refusal
          ? 'Planning was given up before a tree was complete.'
          : 'There is nothing left to compute: every variable is known.'}
      </p>
    );
  const ends = separators.map(({ from, to }) => {
    const [a, b] = [cliques[from].box, cliques[to].box];
    return { x1: a.x + a.width / 2, y1: a.y + a.height, x2: b.x + b.width / 2, y2: b.y - SEPARATOR_HEIGHT };
  });
  return (
    <div ref={host} className="clique-tree" role="group" aria-label="Clique tree" tabIndex={0}>
      {cliques.length < cliqueCount && (
        <p className="hint">{`${cliques.length} of ${formatCount(cliqueCount)} cliques, around the selected attribute or else the largest clique.`}</p>
      )}
      <div style={{ width: drawing.width, height: drawing.height }}>
        <svg width={drawing.width} height={drawing.height} aria-hidden>
          {ends.map((line, i) => (
            <line key={i} {...line} />
          ))}
        </svg>
        {separators.map(({ names, cells }, i) => (
          <div
            key={i}
            className="separator"
            style={{ left: ends[i].x2, top: ends[i].y2 }}
            title={`Separator of ${formatCount(cells)} cells: ${names.join(', ')}`}
          >
            <span className="clip">{names.join(', ')}</span> · {formatCount(cells)}
          </div>
        ))}
        {cliques.map(({ variables, cells, box: { x, y, width, height } }, i) => (
          <div
            key={i}
            className={`clique ${variables.some(({ attribute }) => selection.includes(attribute!)) ? 'is-selected' : ''}`}
            style={{ left: x, top: y, width, height }}
            data-cells={cells}
          >
            <strong>{formatCount(cells)} cells</strong>
            {variables.map((variable, j) => (
              <VariableName key={j} variable={variable} />
            ))}
          </div>
        ))}
      </div>
    </div>
  );
}
