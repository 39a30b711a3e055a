// Kinds of honest node beside relays, such as monitors or cluster heads.
import type { Definition, HonestRole, RoleDeclaration } from './definition.js';
import { fault, rejectUnknownKeys } from './faults.js';

/** The letters of the source, the destination and the attackers. */
const TAKEN = ['S', 'D', 'M'];

function roleOf(id: string, name: string, declared: RoleDeclaration, base: Definition): HonestRole {
  rejectUnknownKeys(id, declared, ['count', 'simulate', 'relays', 'letter']);
  if (!/^[a-z][\w-]*$/i.test(name)) throw fault(id, `the name of a role is one word, and not "${name}".`);
  const free = [...name.toUpperCase()].find((letter) => /[A-Z]/.test(letter) && !TAKEN.includes(letter));
  const { count = 1, simulate = count, relays = true, letter = free ?? '' } = declared;
  if (![count, simulate].every((each) => Number.isInteger(each) && each >= 0))
    throw fault(id, `the count of the role ${name} must be a whole number.`);
  if (typeof relays !== 'boolean') throw fault(id, `\`relays\` of the role ${name} must be true or false.`);
  if (!/^[A-Z]$/.test(letter) || TAKEN.includes(letter))
    throw fault(id, `the role ${name} needs a \`letter\`: a capital other than ${TAKEN.join(', ')}.`);
  return { count, simulate, relays, letter, deafCharts: relays ? [] : base.charts.map((chart) => chart.name) };
}

export function withRoles(
  id: string,
  base: Definition,
  added: Readonly<Record<string, RoleDeclaration>> = {},
): Definition['roles'] {
  const roles = { ...base.roles };
  for (const [name, declared] of Object.entries(added)) {
    if (Object.hasOwn(roles, name)) throw fault(id, `${base.id} already has a role "${name}".`);
    const role = roleOf(id, name, declared, base);
    if (Object.values(roles).some(({ letter }) => letter === role.letter))
      throw fault(id, `two roles have the letter ${role.letter}. Give ${name} another \`letter\`.`);
    roles[name] = role;
  }
  return roles;
}
