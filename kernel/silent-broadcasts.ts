// A partial-order reduction that needs to know nothing about the machines.
//
// A broadcast is silent when nobody in range reacts to it, as with most copies of a flooded request. It changes only its
// sender's queue, so it commutes with the next step, and k of them would make 2^k states for nothing. So it is put off
// for as long as that holds: until a frame waits behind it, or a step could make a receiver react to it after all, or
// only such frames keep the network from falling quiet.
import { FIRST_HEARD, PARENT, POPPED, READS, ROW } from '../src/search/lazy/layout';
import { absent, canConnect, changesLate, down, FLIPPED, flipsOf, rowBytes, size, toggle, up } from './network';
import { field, hear, lateField, wouldIgnore } from './node-states';
import { push } from './stack';
import { copy, get, has, set, setBits } from './words';

/** The nodes whose only frame is put off in the state being expanded, if it turns out silent. */
let senders = 0;
/** Whether some step from this state wakes a receiver of one of them. */
let isWoken = false;

export function putOff(nodes: i32): void {
  senders = nodes;
  isWoken = false;
}

/** Whether a node in this state would react to a sender's frame. Out of range, it may be a false alarm. */
function reacts(state: i32, sender: i32, node: i32): bool {
  const event = field(get(PARENT, sender), FIRST_HEARD);
  return has(down(sender), node) ? !wouldIgnore(state, event) : hear(state, event) !== state;
}

/** For a node that the step has changed. */
function lookForWaking(node: i32, others: i32): void {
  for (let rest = others & ~(1 << node); rest !== 0; rest &= rest - 1) {
    const sender = ctz(rest);
    if (!reacts(get(ROW, node), sender, node)) continue;
    if (has(down(sender), node)) setBits(READS, sender, 1 << node);
    else if (!isWoken && !reacts(get(PARENT, node), sender, node)) isWoken = true;
  }
}

/**
 * Looks at the outcome of a step, and says whether it is to be put off. `sender` is -1 if that is no transmission, and
 * `changed` are the nodes to which it has done more than take the frame off their queue.
 */
export function putsOff(sender: i32, changed: i32): bool {
  if (senders === 0) return false;
  const hasProgressed = get(PARENT, size) !== get(ROW, size);
  const others = sender < 0 ? senders : senders & ~(1 << sender);
  // A link that changes may give a frame a new receiver.
  for (let rest = hasProgressed && changesLate() ? others : 0; rest !== 0; rest &= rest - 1)
    if (get(flipsOf(ROW), ctz(rest)) !== get(FLIPPED, ctz(rest))) isWoken = true;
  for (let rest = others === 0 ? 0 : changed; rest !== 0 && !isWoken; rest &= rest - 1)
    lookForWaking(ctz(rest), others);
  return others !== senders && !hasProgressed && changed === 0;
}

/** The `changed` of a step of the host's. A receiver that had a choice has reacted, even if it chose to stay as it was. */
export function changedBy(sender: i32): i32 {
  let changed = 0;
  for (let node = 0; node < size; node++) {
    const before = get(PARENT, node);
    if (before !== get(ROW, node) && (node !== sender || get(ROW, node) !== lateField(before, POPPED)))
      changed |= 1 << node;
  }
  const mayBeSilent = changed === 0 && sender >= 0 && has(senders, sender);
  for (let rest = mayBeSilent ? up(sender) : 0; rest !== 0; rest &= rest - 1)
    if (reacts(get(PARENT, ctz(rest)), sender, ctz(rest))) changed |= rest & -rest;
  return changed;
}

/** Lets the frames of these senders go unheard in `ROW`, and says whether some topology allows that. */
function letGo(those: i32): bool {
  for (let rest = those; rest !== 0; rest &= rest - 1) {
    const sender = ctz(rest);
    for (let node = 0; node < size; node++) {
      if (node === sender || !reacts(get(ROW, node), sender, node)) continue;
      setBits(READS, sender, 1 << node);
      if (has(up(sender), node)) return false;
      if (!has(down(sender), node)) toggle(absent, sender, node);
    }
    set(ROW, sender, lateField(get(ROW, sender), POPPED));
  }
  return canConnect();
}

/** Takes the silent broadcasts that can be put off no longer. They change nothing that a property can see. */
export function catchUp(queued: i32): void {
  for (let rest = isWoken ? senders : 0; rest !== 0; rest &= rest - 1) {
    if (letGo(rest & -rest)) push(false);
    copy(ROW, PARENT, rowBytes);
  }
  if (senders !== 0 && senders === queued && !isWoken && letGo(senders)) push(false);
}
