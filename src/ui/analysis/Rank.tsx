import type { ReactElement, ReactNode } from 'react';

interface RankProps {
  readonly name: string;
  readonly value: number;
  readonly figure: string;
  readonly detail?: string;
  readonly onClick: () => void;
  /** The bar. */
  readonly children: ReactNode;
}

export function Rank({ name, value, figure, detail, onClick, children }: RankProps): ReactElement {
  return (
    <li data-name={name} data-value={value}>
      <button className="rank" title={name} onClick={onClick}>
        <span className="clip">{name}</span>
        <span className="number">{figure}</span>
        {children}
        {detail && <span className="hint">{detail}</span>}
      </button>
    </li>
  );
}

export function RankBar({ share }: { share: number }): ReactElement {
  return (
    <span className="rank-track">
      <i style={{ width: `${100 * (share || 0)}%` }} />
    </span>
  );
}
