import { cliqueTreeOf, type CliqueGraph } from '../../engine/elimination/clique-graph.ts';
import { MemoryBudgetError } from '../../engine/error.ts';
import { MarginalPlan, subnetworksFor } from '../../engine/inference/marginals.ts';
import type { TriangulatedSubnetwork } from '../../engine/inference/subnetworks.ts';
import { ReducedNetwork } from '../../engine/inference/reduced-network.ts';
import type { ReducedVariable } from '../../engine/inference/reduced-variable.ts';
import { cellCount } from '../../engine/tensor/strides.ts';
import type { Variable } from '../../engine/tensor/variable.ts';
import type { Work } from '../../engine/work.ts';
import { isGround } from '../../grounding/grounding.ts';
import { boundsOf, type Box } from '../../diagram/geometry.ts';
import { layOutInLayers } from '../../diagram/layout.ts';
import type { Id } from '../../model/model.ts';
import type { ConditionedNetwork } from '../conditioned-network.ts';

export interface NamedVariable {
  readonly name: string;
  /** Absent for a helper. */
  readonly attribute?: Id;
}

export interface EngineReport {
  readonly cliques: readonly {
    readonly variables: readonly NamedVariable[];
    readonly cells: number;
    readonly box: Box;
  }[];
  readonly separators: readonly {
    readonly from: number;
    readonly to: number;
    readonly names: readonly string[];
    readonly cells: number;
  }[];
  readonly drawing: Box;
  readonly cliqueCount: number;
  readonly largestClique: number;
  readonly order: readonly NamedVariable[];
  readonly orderLength: number;
  /** Variables that evidence or zeros leave with one state, and which are sliced out before planning. */
  readonly sliced: number;
  readonly run?: {
    readonly steps: readonly {
      readonly kind: string;
      readonly result: string;
      readonly projected: string;
      readonly cost: number;
    }[];
    readonly stepCount: number;
    readonly operations: number;
    readonly bytes: number;
    readonly kernels: string;
    readonly planMilliseconds: number;
    readonly runMilliseconds: number;
  };
  /** Why it was not run, and the variables of its largest clique. */
  readonly refusal?: { readonly message: string; readonly culprits: readonly NamedVariable[] };
}

const MOST_CLIQUES = 48;
const MOST_LISTED = 300;
const CLIQUE_BOX = { width: 168, line: 18, mostLines: 10 };

const named = (variable: Variable): NamedVariable => ({
  name: variable.name,
  attribute: isGround(variable) ? variable.attribute : undefined,
});
const namesOf = (nodes: readonly ReducedVariable[]): string =>
  nodes.map(({ family }) => family.variable.name).join(', ');

/** Plans and runs the present question afresh, and describes how. A large tree is shown around `focus`. */
export function* engineReport(
  { view, evidence, options }: ConditionedNetwork,
  focus: readonly Id[],
): Work<EngineReport> {
  const start = performance.now();
  let plan: MarginalPlan;
  try {
    plan = new MarginalPlan(view, { evidence }, options);
  } catch (error) {
    if (!(error instanceof MemoryBudgetError)) throw error;
    const reduced = new ReducedNetwork(view, { evidence });
    const subnetworks = subnetworksFor(reduced, options);
    const cliques = subnetworks.flatMap(({ axes, triangulation: { order, neighbours } }) =>
      order.map((vertex, step) => [vertex, ...neighbours[step]].map((member) => axes[member])),
    );
    const culprits = cliques
      .reduce((largest, clique) => (cellCount(clique) > cellCount(largest) ? clique : largest))
      .map(({ family }) => named(family.variable));
    return {
      ...describe(
        reduced,
        subnetworks.filter(({ triangulation }) => triangulation.cells < Infinity),
        focus,
      ),
      refusal: { message: error.message, culprits },
    };
  }
  const planned = performance.now();
  yield* plan.marginals();
  const { schedule, runner } = plan;
  const computed = schedule.tables.filter(({ left }) => left);
  const steps = computed.slice(0, MOST_LISTED).map(({ right, axes, projected, cost }) => ({
    kind: right ? 'combine' : 'project',
    result: namesOf(axes),
    projected: namesOf(projected),
    cost,
  }));
  const times = { planMilliseconds: planned - start, runMilliseconds: performance.now() - planned };
  const run = {
    steps,
    stepCount: computed.length,
    operations: schedule.cost,
    bytes: runner.bytes,
    kernels: runner.kernels,
    ...times,
  };
  return {
    ...describe(
      plan.reduced,
      plan.trees.map(({ subnetwork }) => subnetwork),
      focus,
    ),
    run,
  };
}

function describe(
  reduced: ReducedNetwork,
  subnetworks: readonly TriangulatedSubnetwork[],
  focus: readonly Id[],
): EngineReport {
  const sizeOf = (variables: readonly Variable[]): number =>
    cellCount(variables.map((variable) => reduced.nodes.get(variable)!));
  const variablesAt = ({ axes }: TriangulatedSubnetwork, vertices: readonly number[]): Variable[] =>
    vertices.map((vertex) => axes[vertex].family.variable);
  const trees = subnetworks.map((subnetwork) =>
    cliqueTreeOf(
      variablesAt(subnetwork, subnetwork.triangulation.order),
      subnetwork.triangulation.neighbours.map((around) => variablesAt(subnetwork, around)),
    ),
  );
  const { cliques, edges } = joined(trees);
  const sizes = cliques.map(sizeOf);
  const largestClique = sizes.reduce((most, size) => Math.max(most, size), 0);
  const focused = cliques.findIndex((clique) =>
    clique.some((variable) => isGround(variable) && focus.includes(variable.attribute)),
  );
  const shown = new Set(
    cliques.length <= MOST_CLIQUES ? cliques.keys() : [focused >= 0 ? focused : sizes.indexOf(largestClique)],
  );
  for (const clique of shown) {
    for (const [a, b] of shown.size < MOST_CLIQUES ? edges : [])
      if (shown.size < MOST_CLIQUES && (a === clique || b === clique)) shown.add(a).add(b);
  }
  const kept = [...shown];
  const separators = edges
    .filter((ends) => ends.every((end) => shown.has(end)))
    .map(([a, b]) => {
      const common = cliques[a].filter((variable) => cliques[b].includes(variable));
      return {
        from: kept.indexOf(a),
        to: kept.indexOf(b),
        names: common.map(({ name }) => name),
        cells: sizeOf(common),
      };
    });
  const heightOf = (clique: number): number =>
    10 + CLIQUE_BOX.line * (1 + Math.min(CLIQUE_BOX.mostLines, cliques[clique].length));
  const blanks = new Map(
    kept.map((clique, i) => [String(i), { x: 0, y: 0, width: CLIQUE_BOX.width, height: heightOf(clique) }]),
  );
  const positions = layOutInLayers(
    blanks,
    separators.map(({ from, to }) => ({ from: String(from), to: String(to) })),
    { x: 20, y: 52 },
  );
  const boxes = [...blanks].map(([id, box]) => ({ ...box, ...positions.get(id)! }));
  const order = subnetworks.flatMap((subnetwork) => variablesAt(subnetwork, subnetwork.triangulation.order));
  return {
    cliques: kept.map((clique, i) => ({ variables: cliques[clique].map(named), cells: sizes[clique], box: boxes[i] })),
    separators,
    drawing: boundsOf(boxes),
    cliqueCount: cliques.length,
    largestClique,
    order: order.slice(0, 10 * MOST_LISTED).map(named),
    orderLength: order.length,
    sliced: [...reduced.nodes.values()].filter(({ size, family }) => size === 1 && !family.isHelper).length,
  };
}

function joined(trees: readonly CliqueGraph[]): Pick<CliqueGraph, 'cliques' | 'edges'> {
  let offset = 0;
  const edges = trees.flatMap((tree) => {
    const first = offset;
    offset += tree.cliques.length;
    return tree.edges.map(([a, b]) => [a + first, b + first] as const);
  });
  return { cliques: trees.flatMap(({ cliques }) => cliques), edges };
}
