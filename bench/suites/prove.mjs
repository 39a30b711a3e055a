// Proofs against a forger with no budget.
import { holecheck, table } from '../measure.mjs';

const QUESTIONS = [
  'aran --property route-validity',
  'endaira --property route-validity --nodes 5',
  'hardened --property no-forged-route --nodes 4',
];

export default function prove() {
  const rows = QUESTIONS.map((question) => {
    const { cpu, megabytes, report } = holecheck(`prove ${question} --attacker general --set attacker.about=flows`);
    return [`\`${question}\``, report.verdict, cpu, megabytes];
  });
  table('`prove`, against `general` about the flows.', ['question', 'verdict', 'CPU s', 'MB'], rows);
}
