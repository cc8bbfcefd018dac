import type { Edge, EdgeProps } from '@xyflow/react';
import { memo, useSyncExternalStore, type ReactElement } from 'react';
import { findingOn } from '../../model/edits/findings.ts';
import { formatPercent } from '../../model/numbers.ts';
import { pathOfArrowhead, pathOfCurve, pointOn, type Route } from '../../diagram/routes.ts';
import { schemaOf } from '../../model/schema.ts';
import type { GroundCard } from '../../reasoner/views/ground-diagram.ts';
import { useAnswer } from '../../store/answer.ts';
import { currentModel } from '../../store/document.ts';
import { useOverlays } from '../../store/overlays.ts';
import { subjectAt, subscribeToReadings } from '../../store/readings.ts';
import { useProblemOf } from '../cards/useCardStatus.ts';

/** In the Objects view, `child` is the variable that an arrow points at, and `link` the `exist` of a candidate link. */
export type RouteData = { route: Route; child?: GroundCard; link?: GroundCard; isGround: boolean };

function isIntervenedOn({ route, child }: RouteData): boolean {
  const model = currentModel();
  const attribute = schemaOf(model).attributeById.get(child?.attribute ?? route.to);
  return (
    attribute !== undefined &&
    model.findings.length > 0 &&
    findingOn(model.findings, subjectAt(attribute, child?.object))?.kind === 'do'
  );
}

export const RouteEdge = memo(function RouteEdge({ id, data }: EdgeProps<Edge<RouteData>>): ReactElement {
  const { route, link, isGround } = data!;
  const isCut = useSyncExternalStore(subscribeToReadings, () => isIntervenedOn(data!));
  const problem = useProblemOf(id);
  const strength = useOverlays(({ strengths }) => strengths?.get(id));
  const chance = useAnswer(
    ({ beliefs }) => link && beliefs?.attributes[link.attribute]?.probabilities[2 * link.object + 1],
  );
  const weight = chance ?? strength;
  const label = problem
    ? `! ${route.label}`
    : isCut
      ? '✂ cut'
      : chance !== undefined
        ? formatPercent(chance)
        : isGround
          ? ''
          : route.label;
  const path = pathOfCurve(route.curve);
  const middle = pointOn(route.curve, 0.5);
  const width = 12 + 6 * label.length;
  const marks = [
    route.isArrow ? 'is-arrow' : 'is-line',
    route.isDashed && !link && 'is-dashed',
    isCut && 'is-cut',
    problem && 'has-error',
    link && 'is-candidate',
  ];
  return (
    <g className={`route ${marks.filter(Boolean).join(' ')}`} data-weight={weight}>
      {(problem ?? strength) !== undefined && (
        <title>{problem ?? `Strength of influence: ${strength!.toFixed(2)}`}</title>
      )}
      <path className="route-reach" d={path} />
      <path
        className="route-path"
        d={path}
        style={weight === undefined ? undefined : { strokeWidth: 0.6 + 5 * weight, opacity: 0.35 + 0.65 * weight }}
      />
      {route.isArrow && <path className="route-head" d={pathOfArrowhead(route.curve)} />}
      {label && (
        <g className="route-label" transform={`translate(${middle.x} ${middle.y})`}>
          <rect x={-width / 2} y={-8} width={width} height={16} rx={8} />
          <text y={3.5}>{label}</text>
        </g>
      )}
    </g>
  );
});
