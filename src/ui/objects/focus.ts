import { create } from 'zustand';
import type { Subject } from '../../model/model.ts';
import { useDocument } from '../../store/document.ts';

/** The variable that the Objects view of a large network is centred on, then those at which it was grown. */
export const useFocus = create<{ around: readonly Subject[] }>(() => ({ around: [] }));

export const focusOn = (subject: Subject): void => useFocus.setState({ around: [subject] });
export const growAt = (subject: Subject): void => useFocus.setState(({ around }) => ({ around: [...around, subject] }));

useDocument.subscribe(({ opening }, before) => opening !== before.opening && useFocus.setState({ around: [] }));
