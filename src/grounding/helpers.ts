import { InputError } from '../engine/error.ts';
import { ruleCpd, type Cpd } from '../engine/network/cpd.ts';
import type { Network } from '../engine/network/network.ts';
import type { Variable } from '../engine/tensor/variable.ts';
import { LIMITS } from '../model/limits.ts';
import { tabulate } from '../model/tabulate.ts';

const stateLists = new Map<number, readonly string[]>();

class HelperVariable implements Variable {
  constructor(
    private readonly owner: string,
    private readonly number: number,
    readonly size: number,
  ) {}

  get name(): string {
    return `${this.owner}~${this.number}`;
  }

  get states(): readonly string[] {
    if (!stateLists.has(this.size))
      stateLists.set(
        this.size,
        Array.from({ length: this.size }, (_, state) => String(state)),
      );
    return stateLists.get(this.size)!;
  }
}

/** Adds the helper variables into which wide dependencies are decomposed. Helpers of one shape share a CPD. */
export class Helpers {
  /** The name that the next helpers are numbered after. */
  owner = '';
  private count = 0;
  private readonly shared = new Map<string, Cpd>();

  constructor(private readonly network: Network) {}

  add(size: number, parents: readonly Variable[], cpd: Cpd): Variable {
    if (++this.count > LIMITS.groundVariables) throw tooManyVariables();
    const variable = new HelperVariable(this.owner, this.count, size);
    this.network.put({ variable, parents, cpd, isHelper: true });
    return variable;
  }

  /** `shape` must tell apart any two helpers whose rules differ. */
  rule(
    shape: string,
    size: number,
    parents: readonly Variable[],
    rule: (states: ArrayLike<number>) => number,
  ): Variable {
    return this.add(
      size,
      parents,
      this.share(shape, () => ruleCpd(rule)),
    );
  }

  table(
    shape: string,
    size: number,
    parents: readonly Variable[],
    rowOf: (states: number[]) => ArrayLike<number>,
  ): Variable {
    return this.add(
      size,
      parents,
      this.share(shape, () => tabulate(this.owner, size, parents, rowOf)),
    );
  }

  private share(shape: string, make: () => Cpd): Cpd {
    return this.shared.get(shape) ?? this.shared.set(shape, make()).get(shape)!;
  }
}

export function tooManyVariables(): InputError {
  return new InputError(
    `The ground network would pass the limit of ${LIMITS.groundVariables.toLocaleString('en')} variables.`,
  );
}
