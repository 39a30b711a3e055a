import { type Frame, type Hash, hash, type Knowledge, param, type Signature, same } from '../../src/model/index.js';
import dropper from './dropper.js';
import { fieldsOfKind, fill, hasRole, routeIn, withRoute } from './forging.js';

/** Is `sent` the frame `heard`, on its way on? A relay that holds frames may pass on others as well. */
function continues(knows: Knowledge, heard: Frame, sent: Frame): boolean {
  const isWithin = (name: string): boolean =>
    ((heard[name] ?? []) as unknown[]).every((node) => (sent[name] as unknown[] | undefined)?.includes(node));
  return (
    ['type', 'origin', 'dest', 'id', 'seq'].every((name) => heard[name] === sent[name]) &&
    fieldsOfKind(knows, sent.type, 'path').every(isWithin)
  );
}

export default dropper
  .extend({
    id: 'hop-cheat',
    summary: 'Follows the protocol, but does not count its own hop, and drops all data',
    rules: [
      'Passes on requests and replies with the hop count that they came with, or with cheat=zero with 0.',
      'Leaves a hash chain as it came.',
      'Where a reply lists its route, it leaves out the relay after itself, or with cheat=zero all after itself.',
      'Follows the protocol otherwise, and drops all data.',
    ],
    parameters: { cheat: param.choice(['keep', 'zero'], 'keeps the hop count that a frame came with, or writes 0') },
    /** The hashes of replies as they came. A scheme may hold a reply, and a hash cannot be taken back. */
    context: { hashes: [] as readonly Readonly<Record<string, unknown>>[] },
  })
  .provide({
    actions: {
      behave: ({ knows, context, event, set, inherited }) => {
        if (event.type === 'reply') {
          const chains = fieldsOfKind(knows, event.frame.type, 'hash');
          const came = fill(chains, (name) => event.frame[name]);
          if (chains.length > 0 && !context.hashes.some((other) => same(other, came))) {
            set({ hashes: [...context.hashes, came] });
          }
        }
        inherited();
      },
    },
  })
  .tamper(({ self, knows, context, params, event, frame, relayed, invent }) => {
    if (!relayed || !(hasRole(knows, frame, 'request') || hasRole(knows, frame, 'reply'))) return frame;
    const route = routeIn(knows, frame);
    if (route) {
      const after = route.indexOf(self) + 1;
      const shorter = route.toSpliced(after, params.cheat === 'zero' ? route.length : 1);
      return hasRole(knows, frame, 'reply') && after < route.length
        ? invent(frame.type, withRoute(knows, frame, shorter))
        : frame;
    }
    const heard = 'frame' in event && continues(knows, event.frame, frame) ? event.frame : undefined;
    const hopsBefore = (name: string): unknown => heard?.[name] ?? Math.max((frame[name] as number) - 1, 0);
    const hashBefore = (name: string): unknown =>
      heard?.[name] ??
      context.hashes.map((came) => came[name]).find((old) => old && same(hash(old as Hash), frame[name])) ??
      frame[name];
    const present = (kind: 'hops' | 'hash' | 'signature'): string[] =>
      fieldsOfKind(knows, frame.type, kind).filter((name) => frame[name] !== undefined);
    const changed = {
      ...frame,
      ...fill(present('hops'), (name) => (params.cheat === 'zero' ? 0 : hopsBefore(name))),
      ...fill(present('hash'), hashBefore),
    };
    // Where each relay signs what it passes on, it signs the lie.
    const own = present('signature').filter((name) => (frame[name] as Signature).signer === self);
    return own.length === 0 ? changed : invent(frame.type, { ...changed, ...fill(own, () => undefined) });
  });
