import { create } from 'zustand';

export interface Question<Answer extends string = string> {
  readonly title: string;
  readonly text: string;
  /** The first has the focus, so it must be one that loses nothing. */
  readonly choices: readonly { readonly answer: Answer; readonly label: string; readonly hint: string }[];
}

export const useQuestion = create<{ question?: Question; reply?(answer?: string): void }>(() => ({}));

/** Undefined if the user closes the question, or another takes its place. */
export function ask<const Answer extends string>(question: Question<Answer>): Promise<Answer | undefined> {
  useQuestion.getState().reply?.();
  return new Promise((resolve) => {
    const reply = (answer?: string): void => {
      useQuestion.setState({}, true);
      resolve(answer as Answer | undefined);
    };
    useQuestion.setState({ question, reply });
  });
}
