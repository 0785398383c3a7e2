import { TextInput, type TextInputProps } from '@mantine/core';
import { useState, type ReactNode } from 'react';

export type FieldLook = Pick<
  TextInputProps,
  'label' | 'aria-label' | 'description' | 'placeholder' | 'autoFocus'
>;

interface TypedInputProps extends FieldLook {
  text: string;
  unit?: string;
  error?: ReactNode;
  /** Takes what was typed; or refuses it, by answering with the reason and the remedy. */
  accept(text: string): string | undefined;
}

/** A field whose text counts once the user leaves it or presses Enter, so that one edit is one step of history. */
export function TypedInput({ text, unit, error, accept, ...look }: TypedInputProps) {
  const [pending, setPending] = useState<{ over: string; text: string; refusal?: string }>();
  // An undo or a drag may change the value under text that is being typed, which is then dropped.
  const typed = pending?.over === text ? pending : undefined;

  function commit(): void {
    if (!typed) return;
    const refusal = typed.text === text ? undefined : accept(typed.text.trim());
    setPending(refusal ? { ...typed, refusal } : undefined);
  }

  // Text that ends in a letter has a unit of its own, or is a word.
  const shownUnit = /\p{L}\s*$/u.test(typed?.text ?? text) ? undefined : unit;
  return (
    <TextInput
      {...look}
      value={typed?.text ?? text}
      error={typed?.refusal ?? error}
      data-autofocus={look.autoFocus || undefined}
      data-typing={typed ? true : undefined}
      data-refused={typed?.refusal ? true : undefined}
      autoComplete="off"
      spellCheck={false}
      rightSection={shownUnit && <span className="field-unit">{shownUnit}</span>}
      rightSectionWidth={shownUnit ? 14 + 6.5 * shownUnit.length : undefined}
      rightSectionPointerEvents="none"
      onChange={({ currentTarget }) => setPending({ over: text, text: currentTarget.value })}
      onBlur={commit}
      onKeyDown={(event) => {
        if (event.key === 'Enter') commit();
        if (event.key === 'Escape' && typed) {
          event.stopPropagation();
          setPending(undefined);
        }
      }}
    />
  );
}
