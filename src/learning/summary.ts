import type { Learnt } from './learn.ts';

export function summaryOf({ cpds, method, starts, logLikelihoods }: Learnt): string {
  const how = method === 'counting' ? 'counting' : `EM in ${logLikelihoods.length} steps, the best of ${starts} starts`;
  const fit = `${method === 'sampled-em' ? 'about ' : ''}${logLikelihoods.at(-1)!.toFixed(method === 'sampled-em' ? 0 : 4)}`;
  return `Learnt ${Object.keys(cpds).length} tables by ${how}. Log-likelihood: ${fit}.`;
}
