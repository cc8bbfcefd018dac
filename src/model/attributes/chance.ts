import type { NoisyMaxCpd, TableCpd } from '../cpds/kinds.ts';
import type { Described, Id } from '../described.ts';
import type { BINARY, Domain } from './domain.ts';

export interface ChanceSettings {
  /** Null until a number is given: the attribute is then uniform. */
  readonly cpd: TableCpd | NoisyMaxCpd | null;
  /** Latent: no data column is expected. */
  readonly isHidden?: boolean;
  /** Learning leaves its CPD alone. */
  readonly isLocked?: boolean;
}

type Ordinary = Domain & { readonly classId: Id | null; readonly isExist?: undefined };
/** Whether a pair of an uncertain relationship is linked. */
type Exist = typeof BINARY & { readonly classId: Id; readonly isExist: true; readonly ticks?: undefined };

/** A random variable for each object, drawn from a CPD. */
export type ChanceAttribute = Described & ChanceSettings & { readonly kind: 'chance' } & (Ordinary | Exist);
