import { seededRandom } from '../src/engine/random.ts';

const table = (name, numbers) =>
  `<LocalDistribution attribute="${name}"><TabularCPD>${numbers}</TabularCPD></LocalDistribution>`;
const attribute = (name, states) => `<Attribute name="${name}" type="Enumerated" description="${states}"/>`;

const MODEL = `<PRM name="large school"><RelationalSchema><Entities>
  <Entity name="Professor">${attribute('ability', 'low,high')}${attribute('popularity', 'low,medium,high')}</Entity>
  <Entity name="Course">${attribute('difficulty', 'easy,hard')}</Entity>
  <Entity name="Student">${attribute('intelligence', 'low,high')}${attribute('rank', 'bottom,middle,top')}</Entity></Entities>
  <Relationships><Relationship name="teaches" foreign="Professor.pk,Course.pk" type="1:n"/>
  <Relationship name="takes" foreign="Student.pk,Course.pk">${attribute('grade', '1,2,3')}${attribute('satisfied', '0,1')}</Relationship></Relationships>
  </RelationalSchema><DependencyStructure>
  <Dependency parent="Student.intelligence" child="takes.grade"/><Dependency parent="Course.difficulty" child="takes.grade"/>
  <Dependency parent="takes.grade" child="takes.satisfied"/><Dependency parent="Professor.ability" child="takes.satisfied"/>
  <Dependency parent="takes.grade" child="Student.rank" aggregator="AVG"/>
  <Dependency parent="takes.satisfied" child="Professor.popularity" aggregator="MODE"/>
  </DependencyStructure><LocalDistributions>
  ${table('Professor.ability', '0.4 0.6')}${table('Professor.popularity', '0.6 0.3 0.1 0.1 0.3 0.6')}${table('Course.difficulty', '0.5 0.5')}
  ${table('Student.intelligence', '0.7 0.3')}${table('Student.rank', '0.8 0.15 0.05 0.2 0.6 0.2 0.05 0.15 0.8')}
  ${table('takes.grade', '0.3 0.4 0.3 0.6 0.3 0.1 0.1 0.2 0.7 0.2 0.4 0.4')}${table('takes.satisfied', '0.9 0.1 0.7 0.3 0.6 0.4 0.4 0.6 0.3 0.7 0.1 0.9')}
  </LocalDistributions></PRM>`;

/** A school's files: ten registrations per student, all graded, and twenty students per course. */
export function schoolFiles(students, knowsDifficulties) {
  const random = seededRandom(1);
  const courses = students / 20;
  const rows = (count, row) => Array.from({ length: count }, (_, i) => row(i)).join('\n');
  const registrations = (student) => {
    const taken = new Set([student % courses]);
    while (taken.size < 10) taken.add(Math.floor(random() * courses));
    return [...taken].map((course) => `${student},${course},${1 + Math.floor(3 * random())}`).join('\n');
  };
  return {
    'school.prm.xml': MODEL,
    'Professor.csv': `professor_id\n${rows(courses / 2, String)}`,
    'Course.csv': `course_id,difficulty\n${rows(courses, (i) => `${i},${knowsDifficulties ? ['easy', 'hard'][i % 2] : ''}`)}`,
    'Student.csv': `student_id\n${rows(students, String)}`,
    'teaches.csv': `professor_id,course_id\n${rows(courses, (i) => `${i >> 1},${i}`)}`,
    'takes.csv': `student_id,course_id,grade\n${rows(students, registrations)}`,
  };
}
