import { measure } from './processes.ts';
import { figure, printTable } from './timing.ts';

export function benchRelational(alarm) {
  printTable(
    [
      'Students',
      'Registrations',
      'Variables with helpers',
      'Ground, ms',
      'Ground warm, ms',
      'Peak MB',
      'MB added by grounding',
      'First student, ms',
      'Each next, ms',
    ],
    [1000, 10_000].map((students) => {
      const [whole, one] = [measure('grounding', { students }), measure('student', { students })];
      return [
        students,
        10 * students,
        whole.variables,
        whole.milliseconds,
        whole.warm,
        whole.megabytes,
        whole.added,
        one.first,
        one.milliseconds,
      ].map(figure);
    }),
  );
  const rates = [
    ['alarm, leaves observed', alarm],
    ['school of 1,000, grades observed', { students: 1000 }],
  ];
  printTable(
    ['Gibbs sampling, one core', 'Million updates a second'],
    rates.map(([name, parameters]) => [name, figure(measure('gibbs', parameters).perSecond / 1e6)]),
  );
  const { cold, milliseconds } = measure('sensitivity', { ...alarm, target: 'LVFAILURE' });
  console.log(`Sensitivity to every number of alarm: ${figure(milliseconds)} ms, and ${figure(cold)} ms cold.\n`);
}
