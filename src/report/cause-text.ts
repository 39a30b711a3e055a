// A cause in words.
import type { Counterexample } from '../counterexample/format.js';
import type { Finding } from '../verdict/audit-report.js';
import { type Cause, type Deed, WIDENED, type Widened } from '../verdict/cause.js';
import { counted, listed } from './words.js';

const NOUNS: Readonly<Record<string, string>> = {
  request: 'a route request',
  reply: 'a route reply',
  error: 'a route error',
  data: 'a data frame',
};

export const OVERHEARD = 'a frame that it has overheard';

export const WIDENED_TEXTS: Readonly<Record<Widened, string>> = {
  flows: 'a second flow',
  losses: 'a lost frame',
  linkChanges: 'a link change',
  rounds: 'a second discovery',
  timers: 'a timer that fires while frames are under way',
  initialSeq: 'a first sequence number above 1',
};

function deedText({ verb, frame, to }: Deed): string {
  const noun = Object.hasOwn(NOUNS, frame) ? NOUNS[frame] : `a frame of type ${frame}`;
  if (verb === 'tunnel') return 'carries frames through a tunnel';
  if (verb === 'forge') return `forges ${noun}${to ? ` to ${to === 'source' ? 'the source' : 'a relay'}` : ''}`;
  return `${verb}s ${noun} that it has heard`;
}

const widenedTexts = ({ conditions }: Cause): string[] =>
  WIDENED.filter((bound) => conditions.includes(bound)).map((bound) => WIDENED_TEXTS[bound]);

export function needsOf({ steps, nodes, attackers }: Counterexample, cause: Cause): Finding['needs'] {
  const forged = steps.filter(({ forged }) => forged).length;
  const attacker = [
    forged > 0 ? counted(forged, 'forged frame') : 'no forged frame',
    ...(cause.deeds.some(({ verb }) => verb === 'alter' || verb === 'resend') ? [OVERHEARD] : []),
    ...(attackers.length > 1 ? ['two attackers'] : []),
    ...(cause.conditions.includes('false-name') ? ['a false sender name'] : []),
  ];
  return {
    attacker: attackers.length > 0 ? attacker : [],
    network: [counted(nodes.length, 'node'), ...widenedTexts(cause)],
  };
}

export function summaryOf({ attackers, reason }: Counterexample, cause: Cause): string {
  const { deeds, conditions, implementation, levels } = cause;
  const under = implementation ? `Under implementation=${implementation}: ` : '';
  const network = widenedTexts(cause);
  if (attackers.length === 0)
    return `${under}It takes no attacker${network.length > 0 ? `, only ${listed(network)}` : ''}. ${reason}`;
  const one = levels.includes('classic') ? 'The classic black hole' : 'An attacker';
  const who = attackers.length > 1 ? 'A pair of attackers' : one;
  const what = deeds.length > 0 ? listed(deeds.map(deedText)) : 'forges nothing, and only relays or drops';
  return `${under}${who} ${what}${conditions.includes('false-name') ? ", under another node's name" : ''}. ${reason}`;
}
