import { describe, expect, it } from 'vitest';
import { afterFailure, afterSilence, NEW_SEARCH } from '../../models/protocols/hardened/session.js';
import { A, B, C, D, lone, M, packet, S } from '../helpers/node.js';

/** A source, a relay and a destination, with frames carried between them by hand. */
async function line(set = {}) {
  const [source, relay, dest] = await Promise.all([S, A, D].map((node) => lone('hardened', node, { set })));
  const only = ({ sends }) => {
    expect(sends).toHaveLength(1);
    return sends[0].frame;
  };
  /** Carries a request to the destination and its reply back. Returns what the source then sends. */
  const discover = (request) => {
    const reply = only(dest.hear(A, only(relay.hear(S, request))));
    return source.hear(A, only(relay.hear(D, reply))).sends.map(({ frame }) => frame);
  };
  const ackOf = (data) => only(relay.hear(D, only(dest.hear(A, only(relay.hear(S, data))))));
  const send = (id) => source.receive({ type: 'send', packet: packet(id) });
  return { source, relay, dest, only, discover, ackOf, send };
}

describe('the search of hardened', () => {
  it('avoids each relay of a failed route in turn, and keeps only those on every failed route', () => {
    const first = afterFailure(NEW_SEARCH, [A, M, B], 1);
    expect(first.plans).toEqual([[A], [M], [B]]);
    expect(afterFailure(first, [C, M], 1).plans).toEqual([[M]]);
  });

  it('tries pairs after single nodes, and none that holds a single node still to be tried', () => {
    const second = afterFailure(afterFailure(NEW_SEARCH, [A, M], 2), [C, M], 2);
    expect(second.plans).toEqual([[M], [A, C]]);
  });

  it('repeats the first unanswered request with a flooded reply, and then moves on', () => {
    const flooding = afterSilence(afterFailure(NEW_SEARCH, [A, M], 1), true);
    expect(flooding).toMatchObject({ plans: [[A], [M]], flood: true });
    expect(afterSilence(flooding, true).plans).toEqual([[M]]);
  });
});

describe('a source of hardened', () => {
  it('stops after two unanswered requests, and tries again for data that comes later', async () => {
    const { source, only, send } = await line();
    expect(only(send(1))).toMatchObject({ type: 'rreq', id: 1, flood: false });
    expect(only(source.fire())).toMatchObject({ type: 'rreq', id: 2, flood: true });
    expect(source.fire()).toMatchObject({ sends: [], discarded: [{ reason: 'no route found' }] });
    expect(send(2).sends).toEqual([]);
    expect(only(source.fire())).toMatchObject({ type: 'rreq', id: 3, flood: false });
  });

  it('starts over as often as `retries` says, and then runs no timer', async () => {
    const { source, send } = await line({ retries: 2 });
    let requests = send(1).sends.length;
    for (let i = 0; i < 50 && source.timers.size > 0; i++) requests += source.fire().sends.length;
    expect([requests, source.timers.size, source.context.sessions]).toEqual([6, 0, {}]);
  });

  it('keeps a bounded buffer', async () => {
    const { send } = await line({ bufferSize: 2 });
    expect([1, 2, 3].map((id) => send(id).discarded.length)).toEqual([0, 0, 1]);
  });

  it('sends without waiting for acknowledgements, and resends only what is missing', async () => {
    const { source, only, discover, ackOf, send } = await line();
    discover(only(send(1)));
    const ack = ackOf(only(send(2)));
    expect(source.hear(A, ack).timers).toEqual([]);
    expect(only(source.fire())).toMatchObject({ type: 'rreq', avoid: { [A]: true } });
    expect(source.context.sessions[D].pending).toEqual([{ packet: packet(1) }]);
  });

  it('mends a route that has delivered without avoiding its relays', async () => {
    const { source, relay, only, discover, ackOf, send } = await line();
    source.hear(A, ackOf(discover(only(send(1)))[0]));
    const lost = only(relay.hear(S, only(send(2))));
    const request = only(source.hear(A, only(relay.receive({ type: 'linkFailure', from: A, to: D, frame: lost }))));
    expect(request.avoid).toEqual({});
    expect(discover(request)).toMatchObject([{ type: 'data', packet: { id: 2 }, serial: 3 }]);
  });
});
