import { useId, useState, type KeyboardEvent, type ReactElement, type ReactNode } from 'react';

interface TextFieldProps {
  readonly label: string;
  readonly value: string;
  /** Gives the reason if the text is refused. */
  readonly onCommit: (text: string) => string | undefined | void;
  readonly onDone?: () => void;
  readonly isBare?: boolean;
  readonly rows?: number;
  readonly placeholder?: string;
  readonly className?: string;
  readonly autoFocus?: boolean;
  readonly disabled?: boolean;
}

/** Text that becomes one edit on Enter or on leaving the field. Refused text stays, with the reason beside it. */
export function TextField({
  label,
  value,
  onCommit,
  onDone,
  isBare,
  rows,
  className = '',
  ...rest
}: TextFieldProps): ReactElement {
  const [draft, setDraft] = useState<{ text: string; error?: string }>();
  const errorId = useId();
  const commit = (): void => {
    const error = draft && draft.text !== value ? onCommit(draft.text) : undefined;
    setDraft(error ? { text: draft!.text, error } : undefined);
    if (!error) onDone?.();
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Enter' && !rows && !event.nativeEvent.isComposing) commit();
    if (event.key !== 'Escape' || !(draft || onDone)) return;
    event.stopPropagation();
    event.preventDefault();
    setDraft(undefined);
    onDone?.();
  };
  const Element = rows ? 'textarea' : 'input';
  return (
    <label className={`field ${className}`}>
      {!isBare && <span>{label}</span>}
      <Element
        {...rest}
        rows={rows}
        aria-label={label}
        aria-invalid={draft?.error !== undefined}
        aria-describedby={draft?.error && errorId}
        spellCheck={rows !== undefined}
        value={draft?.text ?? value}
        onChange={({ target }) => setDraft({ text: target.value })}
        onFocus={({ target }) => rest.autoFocus && target.select()}
        onBlur={commit}
        onKeyDown={onKeyDown}
      />
      {draft?.error && (
        <small id={errorId} className="error" role="alert">
          {draft.error}
        </small>
      )}
    </label>
  );
}

interface SelectFieldProps<Value> {
  readonly label: string;
  readonly value: Value;
  readonly options: readonly (readonly [Value, string])[];
  readonly onChange: (value: Value) => void;
  readonly isBare?: boolean;
  readonly disabled?: boolean;
}

export function SelectField<Value>({
  label,
  value,
  options,
  onChange,
  isBare,
  disabled,
}: SelectFieldProps<Value>): ReactElement {
  return (
    <label className="field">
      {!isBare && <span>{label}</span>}
      <select
        aria-label={label}
        disabled={disabled}
        value={options.findIndex(([option]) => option === value)}
        onChange={({ target }) => onChange(options[Number(target.value)][0])}
      >
        {options.map(([, text], i) => (
          <option key={i} value={i}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}

export function CheckField({
  label,
  checked = false,
  onChange,
  isSwitch,
}: {
  label: string;
  checked?: boolean;
  onChange(checked: boolean): void;
  isSwitch?: boolean;
}): ReactElement {
  return (
    <label className="row">
      <input
        type="checkbox"
        role={isSwitch ? 'switch' : undefined}
        checked={checked}
        onChange={({ target }) => onChange(target.checked)}
      />
      {label}
    </label>
  );
}

export function Section({ title, children }: { title: string; children: ReactNode }): ReactElement {
  return (
    <section className="section">
      <h3>{title}</h3>
      {children}
    </section>
  );
}

export function IconButton({
  label,
  children,
  isPressed,
  ...rest
}: {
  label: string;
  children: ReactNode;
  onClick(): void;
  disabled?: boolean;
  isPressed?: boolean;
}): ReactElement {
  return (
    <button type="button" className="icon" aria-label={label} title={label} aria-pressed={isPressed} {...rest}>
      {children}
    </button>
  );
}
