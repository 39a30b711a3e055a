// A frame on the air, with all its outcomes at once. `Network.apply` would run the step again for each of them.
// What needs more of the network is left to that: tunnels, questions about neighbours, waits, and data for an attacker.
import {
  AFTER_DATA,
  AFTER_LOSS,
  AFTER_PAUSE,
  AFTER_QUIET,
  ASKS,
  CARRIES_DATA,
  FAILED,
  FLAGS,
  FRAME,
  HAS_SLACK,
  HEARD,
  IS_FORGED,
  IS_PLAIN,
  KIND,
  MAY_CHANGE,
  MAY_LOSE,
  MAY_WAIT,
  OVERHEARD,
  PARENT,
  POPPED,
  QUEUED,
  READS,
  ROW,
  STARTS_TIMER,
  TO,
  TUNNELS,
  TWINS,
  WATCHES_HAND_OVERS,
  WITH_READS,
} from '../src/search/lazy/layout';
import { change } from './host';
import { judgeChange, watches } from './judging';
import {
  absent,
  advanceBy,
  attackers,
  BROADCAST,
  canConnect,
  down,
  everyone,
  FLIPPED,
  options,
  overhearers,
  present,
  progressOf,
  size,
  toggle,
  up,
} from './network';
import { eventOf, field, frameField, hear, lateField, listed, wouldIgnore } from './node-states';
import { putsOff } from './silent-broadcasts';
import { push } from './stack';
import { get, has, set, setBits } from './words';

/** What has happened on the way to an outcome, as bits. */
const HAS_CUT = 1;
const HAS_CHANGED_LINK = 2;
const HAS_FAILED = 4;

/** What `hear` gives for each node that the frame would matter to. The sender's is for a unicast that fails. */
const NEXT = memory.data(128, 16);
let sender = 0;
let addressee = 0;
/** A forged frame was in no queue, and nothing waits to hear whether it arrived. */
let isQueued = false;

function may(what: i32): bool {
  return get(progressOf(ROW), what) !== 0;
}

function isQuiet(): bool {
  for (let node = 0; node < size; node++) if (field(get(ROW, node), FLAGS) & QUEUED) return false;
  return true;
}

function arrive(changed: i32, events: i32): void {
  const progress = get(ROW, size);
  if (may(HAS_SLACK) && isQuiet()) advanceBy(AFTER_QUIET);
  if (!putsOff(isQueued ? sender : -1, changed) && (!(events & HAS_CUT) || canConnect()))
    push(judgeChange(changed, (events & HAS_CHANGED_LINK) !== 0));
  set(ROW, size, progress);
}

/** The node reacts in each way that it can, and then come the nodes in `rest`. */
function react(node: i32, rest: i32, changed: i32, events: i32): void {
  const before = get(ROW, node);
  const next = get(NEXT, node);
  if (next >= 0) {
    set(ROW, node, next);
    goOn(rest, changed | (i32(next !== before) << node), events);
  } else {
    for (let i = 0; i < listed(~next + 1); i++) {
      set(ROW, node, listed(~next + 2 + i));
      goOn(rest, changed | (1 << node), events);
    }
  }
  set(ROW, node, before);
}

/** The node gets the frame if its link is up, or else may miss it. */
function overLink(isUp: bool, node: i32, rest: i32, changed: i32, events: i32): void {
  const missed = node === addressee && isQueued ? events | HAS_FAILED : events;
  if (isUp) react(node, rest, changed, events);
  if (!isUp) goOn(rest, changed, missed);
  else if (may(MAY_LOSE)) {
    const progress = get(ROW, size);
    advanceBy(AFTER_LOSS);
    goOn(rest, changed, missed);
    set(ROW, size, progress);
  }
}

/** Decides how the link to a node began, each way in turn, unless that is known. */
function decide(isFlipped: bool, node: i32, rest: i32, changed: i32, events: i32): void {
  const wasUp = has(get(ROW, present + sender), node);
  if (wasUp || has(get(ROW, absent + sender), node)) {
    overLink(wasUp !== isFlipped, node, rest, changed, events);
    return;
  }
  // Of twins, those that are linked to the sender come first.
  const twin = get(TWINS, node);
  if (twin < 0 || !has(get(ROW, absent + sender), twin)) {
    toggle(present, sender, node);
    overLink(!isFlipped, node, rest, changed, events);
    toggle(present, sender, node);
  }
  toggle(absent, sender, node);
  overLink(isFlipped, node, rest, changed, events | HAS_CUT);
  toggle(absent, sender, node);
}

/** The link may change just as it is read. */
function offer(node: i32, rest: i32, changed: i32, events: i32): void {
  const isFlipped = has(get(FLIPPED, sender), node);
  decide(isFlipped, node, rest, changed, events);
  if (!may(MAY_CHANGE)) return;
  const progress = get(ROW, size);
  set(ROW, size, change(progress, sender, node));
  decide(!isFlipped, node, rest, changed, events | HAS_CHANGED_LINK);
  set(ROW, size, progress);
}

function goOn(open: i32, changed: i32, events: i32): void {
  if (open !== 0) offer(ctz(open), open & (open - 1), changed, events);
  else if (events & HAS_FAILED) react(sender, 0, changed, events & ~HAS_FAILED);
  else arrive(changed, events);
}

/** Notes how a node would react, and says whether the kernel can follow that. */
function foresee(node: i32, event: i32): bool {
  const next = hear(get(ROW, node), event);
  set(NEXT, node, next);
  return next >= 0 || !(listed(~next) & (may(MAY_WAIT) ? ASKS | STARTS_TIMER : ASKS));
}

function isPlain(frame: i32): bool {
  const kind = frameField(frame, KIND);
  if (!may(IS_PLAIN) || kind & TUNNELS || addressee === -1 || addressee === sender || addressee >= size) return false;
  if (!(kind & CARRIES_DATA)) return true;
  const isHandedOver = has(attackers, addressee) && watches(WATCHES_HAND_OVERS);
  return addressee !== BROADCAST && !isHandedOver && !(kind & IS_FORGED && isQueued);
}

/** Pushes the outcomes of a frame that leaves `ROW`, in which the nodes of `changed` have changed already. */
function air(frame: i32, changed: i32): bool {
  addressee = frameField(frame, TO);
  if (!isPlain(frame)) return false;
  const target = addressee === BROADCAST ? 0 : 1 << addressee;
  const isCertain = !may(MAY_LOSE) && !may(MAY_CHANGE);
  const outOfRange = may(MAY_CHANGE) ? 0 : down(sender);
  let open = 0;
  let read = target;
  let sure = 0;
  for (let rest = (target === 0 ? everyone : overhearers | target) & ~(1 << sender); rest !== 0; rest &= rest - 1) {
    const node = ctz(rest);
    const event = target === 0 || node === addressee ? frameField(frame, HEARD) : eventOf(frame, OVERHEARD);
    if (has(outOfRange, node)) {
      if (options & WITH_READS && node !== addressee && !wouldIgnore(get(ROW, node), event)) read |= 1 << node;
    } else if (!foresee(node, event)) return false;
    // The link rule: if hearing a frame would not matter, neither does the link, which stays undecided.
    else if (get(NEXT, node) !== get(ROW, node)) {
      open |= 1 << node;
      sure |= i32(get(NEXT, node) >= 0) << node;
    }
  }
  const mayFail = isQueued && target !== 0 && !(isCertain && up(sender) & target);
  if (mayFail && !foresee(sender, eventOf(frame, FAILED))) return false;

  setBits(READS, sender, read | open);
  if (frameField(frame, KIND) & CARRIES_DATA) advanceBy(AFTER_DATA);
  sure &= isCertain ? up(sender) : 0;
  for (let rest = sure; rest !== 0; rest &= rest - 1) set(ROW, ctz(rest), get(NEXT, ctz(rest)));
  if (target & ~sure) offer(addressee, open & ~sure & ~target, changed | sure, 0);
  else goOn(open & ~sure, changed | sure, 0);
  for (let rest = sure; rest !== 0; rest &= rest - 1) set(ROW, ctz(rest), get(PARENT, ctz(rest)));
  return true;
}

/** Sends a node's first frame, or returns false if that is for the host. Either way `ROW` ends as `PARENT`. */
export function transmit(from: i32): bool {
  const state = get(ROW, from);
  sender = from;
  isQueued = true;
  set(ROW, from, lateField(state, POPPED));
  advanceBy(AFTER_PAUSE);
  const isDone = air(field(state, FRAME), 0);
  set(ROW, from, state);
  set(ROW, size, get(PARENT, size));
  return isDone;
}

/** The same for a frame that the host has just forged in `ROW`, which it spoils. */
export function forge(from: i32, frame: i32): bool {
  sender = from;
  isQueued = false;
  return air(frame, i32(get(ROW, from) !== get(PARENT, from)) << from);
}
