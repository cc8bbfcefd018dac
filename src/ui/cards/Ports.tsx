import { Handle, Position } from '@xyflow/react';
import type { ReactElement } from 'react';

/** The dot from which an arrow or a link is dragged. React Flow also wants a target on every node that an edge reaches. */
export function Ports({ hint }: { hint?: string }): ReactElement {
  return (
    <>
      <Handle type="target" position={Position.Left} isConnectable={false} className="port is-unused" />
      <Handle
        type="source"
        position={Position.Right}
        isConnectable={hint !== undefined}
        className={hint ? 'port' : 'port is-unused'}
        title={hint}
      />
    </>
  );
}
