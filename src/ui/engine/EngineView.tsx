import type { ReactElement } from 'react';
import { HEURISTICS, type Heuristic } from '../../engine/elimination/greedy.ts';
import { formatBytes } from '../../engine/error.ts';
import { DEFAULT_MEMORY_BUDGET } from '../../engine/schedule/memory.ts';
import { formatCount } from '../../model/numbers.ts';
import { isProbabilistic, schemaOf } from '../../model/schema.ts';
import type { Method } from '../../reasoner/solve.ts';
import type { EngineReport, NamedVariable } from '../../reasoner/views/engine-report.ts';
import type { EngineSettings } from '../../reasoner/workspace.ts';
import { useAnswer } from '../../store/answer.ts';
import { useModel } from '../../store/document.ts';
import { show, useView } from '../../store/view.ts';
import { Section, SelectField } from '../common/fields.tsx';
import { Picker } from '../common/Picker.tsx';
import { JobStatus, useJob } from '../common/useJob.tsx';
import { CliqueTree, VariableName } from './CliqueTree.tsx';
import '../analysis/analysis.css';
import './engine.css';

const METHODS: readonly (readonly [Method, string])[] = [
  ['auto', 'Automatic'],
  ['exact', 'Exact only'],
  ['gibbs', 'Gibbs sampling'],
  ['importance', 'Importance sampling'],
];
const BUDGETS = [1, 16, 256, 1024, 2048, 4096].map(
  (megabytes) => [megabytes * 2 ** 20, formatBytes(megabytes * 2 ** 20)] as const,
);

export function EngineView(): ReactElement {
  const selection = useView((state) => state.selection);
  const failure = useAnswer((state) => state.failure);
  const job = useJob('layout', 'engine', [selection]);
  const report = job.error ? undefined : job.latest;
  return (
    <div className="engine-view">
      <div className="engine-side stack" tabIndex={0}>
        <Settings />
        <JobStatus job={job} />
        {failure && !job.error && !report?.refusal && <p className="error">{failure.message}</p>}
        {report && <Figures report={report} />}
      </div>
      {report && <CliqueTree report={report} />}
    </div>
  );
}

function Settings(): ReactElement {
  const schema = schemaOf(useModel());
  const settings = useView((state) => state.settings);
  const { heuristic, memoryBudget = DEFAULT_MEMORY_BUDGET, eliminateLast = [] } = settings.engine;
  const set = (change: EngineSettings): void =>
    show({ settings: { ...settings, engine: { ...settings.engine, ...change } } });
  const attributes = (): { text: string; value: string }[] =>
    schema.attributes.filter(isProbabilistic).map(({ id }) => ({ text: schema.fullName(id), value: id }));
  return (
    <>
      <p className="hint">
        How the bars are computed: variables are eliminated one by one, which groups them into a tree of cliques. The
        largest clique sets the cost.
      </p>
      <div className="pair">
        <SelectField
          label="Method"
          value={settings.method}
          options={METHODS}
          onChange={(method) => show({ settings: { ...settings, method } })}
        />
        <SelectField
          label="Memory budget"
          value={memoryBudget}
          options={BUDGETS}
          onChange={(bytes) => set({ memoryBudget: bytes })}
        />
      </div>
      <SelectField<Heuristic | undefined>
        label="Heuristic"
        value={heuristic}
        options={[[undefined, 'Best found'], ...HEURISTICS.map((name) => [name, name] as const)]}
        onChange={(picked) => set({ heuristic: picked })}
      />
      <div className="row wrap">
        <Picker
          label="Eliminate last"
          text="Eliminate last"
          className="button"
          options={attributes}
          onPick={(attribute) =>
            set({
              eliminateLast: [
                ...eliminateLast.filter((other) => other.attribute !== attribute),
                { attribute, object: null },
              ],
            })
          }
        />
        {eliminateLast.map((subject) => (
          <button
            key={subject.attribute}
            className="quiet"
            title="Remove"
            onClick={() => set({ eliminateLast: eliminateLast.filter((other) => other !== subject) })}
          >
            {schema.attributeById.has(subject.attribute) && schema.fullName(subject.attribute)} ×
          </button>
        ))}
      </div>
    </>
  );
}

function Names({ variables, label }: { variables: readonly NamedVariable[]; label: string }): ReactElement {
  return (
    <ol className="list engine-names" aria-label={label} tabIndex={0}>
      {variables.map((variable, i) => (
        <li key={i}>
          <VariableName variable={variable} />
        </li>
      ))}
    </ol>
  );
}

function Figures({
  report: { run, refusal, order, orderLength, cliqueCount, largestClique, sliced },
}: {
  report: EngineReport;
}): ReactElement {
  const figures = [
    cliqueCount > 0 && ['Cliques', formatCount(cliqueCount)],
    cliqueCount > 0 && ['Largest clique', `${formatCount(largestClique)} cells`],
    ['Variables sliced out', formatCount(sliced)],
    run && ['Operations', formatCount(run.operations)],
    run && ['Memory', formatBytes(run.bytes)],
    run && ['Time to plan', `${run.planMilliseconds.toFixed(1)} ms`],
    run && ['Time to run', `${run.runMilliseconds.toFixed(1)} ms`],
    run && ['Kernels', run.kernels === 'simd' ? 'WebAssembly SIMD' : 'TypeScript'],
  ].filter((figure) => figure !== false && figure !== undefined);
  return (
    <>
      {refusal && (
        <Section title="Too costly for exact inference">
          <p className="error">{refusal.message}</p>
          <p className="hint">
            These {refusal.culprits.length} variables end up in one clique. Observing some of them, or giving them fewer
            states, makes it smaller.
          </p>
          <Names label="Variables of the largest clique" variables={refusal.culprits} />
        </Section>
      )}
      <table className="figures" aria-label="Figures">
        <tbody>
          {figures.map(([name, value]) => (
            <tr key={name}>
              <th scope="row">{name}</th>
              <td className="number">{value}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {order.length > 0 && (
        <Section
          title={`Elimination order${order.length < orderLength ? `: the first ${order.length} of ${formatCount(orderLength)}` : ''}`}
        >
          <Names label="Elimination order" variables={order} />
        </Section>
      )}
      {run && (
        <details>
          <summary>Schedule: {formatCount(run.stepCount)} steps</summary>
          <table className="figures" aria-label="Schedule">
            <tbody>
              {run.steps.map(({ kind, result, projected, cost }, i) => (
                <tr key={i}>
                  <td>{`${kind}${projected && `, summing out ${projected},`} into (${result})`}</td>
                  <td className="number">{formatCount(cost)}</td>
                </tr>
              ))}
            </tbody>
          </table>
          {run.steps.length < run.stepCount && <p className="hint">Only the first {run.steps.length} are listed.</p>}
        </details>
      )}
    </>
  );
}
