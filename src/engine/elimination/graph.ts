import { PairSet } from './pair-set.ts';

/** Vertices 0 to n - 1 with their numbers of states. The vertices of each scope are joined to each other. */
export interface Hypergraph {
  readonly sizes: readonly number[];
  readonly scopes: readonly (readonly number[])[];
}

const MOST_MATRIX_VERTICES = 2048;

/** An undirected graph from which vertices are eliminated, with a constant-time test for an edge. */
export class EliminationGraph {
  readonly degrees: number[];
  /** May still list eliminated vertices: removing one from a hub's list at once would take quadratic time. */
  private readonly lists: number[][] = [];
  private readonly gone: boolean[];
  private readonly rowLength: number;
  private readonly matrix: number[] | undefined;
  private readonly edges: PairSet | undefined;

  constructor({ sizes, scopes }: Hypergraph) {
    const count = sizes.length;
    this.degrees = new Array<number>(count).fill(0);
    this.gone = new Array<boolean>(count).fill(false);
    for (let i = 0; i < count; i++) this.lists.push([]);
    // Sixteen bits a word keeps every word a small integer.
    this.rowLength = (count + 15) >> 4;
    if (count <= MOST_MATRIX_VERTICES) this.matrix = new Array<number>(count * this.rowLength).fill(0);
    else this.edges = new PairSet();
    for (const scope of scopes) {
      for (let i = 1; i < scope.length; i++) {
        for (let j = 0; j < i; j++) if (!this.joined(scope[i], scope[j])) this.join(scope[i], scope[j]);
      }
    }
  }

  joined(a: number, b: number): boolean {
    if (this.matrix) return (this.matrix[a * this.rowLength + (b >> 4)] & (1 << (b & 15))) !== 0;
    return this.edges!.has(a, b);
  }

  join(a: number, b: number): void {
    if (this.matrix) {
      this.matrix[a * this.rowLength + (b >> 4)] |= 1 << (b & 15);
      this.matrix[b * this.rowLength + (a >> 4)] |= 1 << (a & 15);
    } else {
      this.edges!.add(a, b);
    }
    this.lists[a].push(b);
    this.lists[b].push(a);
    this.degrees[a]++;
    this.degrees[b]++;
  }

  neighbours(vertex: number): readonly number[] {
    const list = this.lists[vertex];
    if (list.length > this.degrees[vertex]) {
      let kept = 0;
      for (let i = 0; i < list.length; i++) if (!this.gone[list[i]]) list[kept++] = list[i];
      while (list.length > kept) list.pop();
    }
    return list;
  }

  remove(vertex: number): void {
    for (const neighbour of this.neighbours(vertex)) this.degrees[neighbour]--;
    this.gone[vertex] = true;
  }
}
