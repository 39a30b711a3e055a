// The commonest step, with all its outcomes at once. `Network.apply` would run it again for each set of receivers.
// Whatever is more than a frame that those in range hear, and react to in one way, is left to that.
import {
  CARRIES_DATA,
  FLAGS,
  HAS_DATA,
  HEARD,
  IS_PLAIN,
  OVERHEARD,
  PARENT,
  POPPED,
  READS,
  ROW,
  TO,
  TUNNELS,
  TWINS,
  WATCHES_HAND_OVERS,
  WITH_READS,
} from '../src/search/lazy/layout';
import { judgeChange, watches } from './judging';
import {
  absent,
  attackers,
  BROADCAST,
  canConnect,
  down,
  everyone,
  options,
  overhearers,
  present,
  progressOf,
  toggle,
  up,
} from './network';
import { field, hear, lateField, wouldIgnore } from './node-states';
import { putsOffPlain } from './silent-broadcasts';
import { push } from './stack';
import { get, has, set, setBits } from './words';

/** What each receiver would become. */
const NEXT = memory.data(128, 16);

/** Decides the links to the nodes in `open`, each way in turn. */
function decide(sender: i32, open: i32, receivers: i32, hasCut: bool): void {
  if (open === 0) {
    if (!putsOffPlain(sender, receivers) && (!hasCut || canConnect())) push(judgeChange(receivers));
    return;
  }
  const node = ctz(open);
  const rest = open & (open - 1);
  // Of twins, those that are linked to the sender come first.
  const twin = get(TWINS, node);
  if (twin < 0 || !has(get(ROW, absent + sender), twin)) {
    toggle(present, sender, node);
    set(ROW, node, get(NEXT, node));
    decide(sender, rest, receivers | (1 << node), hasCut);
    set(ROW, node, get(PARENT, node));
    toggle(present, sender, node);
  }
  toggle(absent, sender, node);
  decide(sender, rest, receivers, true);
  toggle(absent, sender, node);
}

function isPlain(sender: i32): bool {
  const flags = field(get(ROW, sender), FLAGS);
  const to = field(get(ROW, sender), TO);
  if (!get(progressOf(ROW), IS_PLAIN) || flags & TUNNELS) return false;
  if (to !== BROADCAST && (to < 0 || !has(up(sender), to))) return false;
  if (!(flags & CARRIES_DATA)) return true;
  return (
    to !== BROADCAST && !(has(attackers, to) && watches(WATCHES_HAND_OVERS)) && get(progressOf(ROW), HAS_DATA) !== 0
  );
}

/** Returns false if the step is no plain one. Either way `ROW` ends as it began, which is as `PARENT`. */
export function transmit(sender: i32): bool {
  if (!isPlain(sender)) return false;
  const state = get(ROW, sender);
  const to = field(state, TO);
  let changed = 0;
  let read = to === BROADCAST ? 0 : 1 << to;
  for (let rest = (to === BROADCAST ? everyone : overhearers | read) & ~(1 << sender); rest !== 0; rest &= rest - 1) {
    const node = ctz(rest);
    const event = to === BROADCAST || node === to ? field(state, HEARD) : lateField(state, OVERHEARD);
    if (has(down(sender), node)) {
      if (options & WITH_READS && !wouldIgnore(get(ROW, node), event)) read |= 1 << node;
      continue;
    }
    const after = hear(get(ROW, node), event);
    if (after < 0) return false;
    set(NEXT, node, after);
    changed |= i32(after !== get(ROW, node)) << node;
  }
  setBits(READS, sender, read | changed);

  const sure = changed & up(sender);
  set(ROW, sender, lateField(state, POPPED));
  for (let rest = sure; rest !== 0; rest &= rest - 1) set(ROW, ctz(rest), get(NEXT, ctz(rest)));
  decide(sender, changed & ~sure, sure, false);
  for (let rest = sure | (1 << sender); rest !== 0; rest &= rest - 1) set(ROW, ctz(rest), get(PARENT, ctz(rest)));
  return true;
}
