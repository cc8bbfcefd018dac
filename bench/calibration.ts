import type { Calibration } from '../test/calibration.ts';
import { measure } from './processes.ts';
import { figure, printTable } from './timing.ts';

// The tests use seeds below 100.
const SEEDS = Array.from({ length: 200 }, (_, i) => 100 + i);

export function benchCalibration(): void {
  printTable(
    ['Method', 'Models', 'Converged', 'Of those, wrong', 'Within two standard errors, %'],
    [{ method: 'gibbs' }, { method: 'importance', samples: 200_000 }].map((options) => {
      const { converged, wrong, deviations } = measure<Calibration>('calibration', { seeds: SEEDS, ...options });
      const near = (100 * deviations.filter((deviation) => deviation <= 2).length) / deviations.length;
      return [options.method, ...[SEEDS.length, converged.length, wrong.length, near].map(figure)];
    }),
  );
}
