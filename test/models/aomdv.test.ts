import { describe, expect, it } from 'vitest';
import { defineProperty } from '../../src/index.js';
import { A, B, C, D, lone, M, packet, S } from '../helpers/node.js';
import { framesOf, itFalls, itIsSound, reply, request, verdictOf } from '../helpers/scheme.js';

const offer = (fields) => reply({ id: 1, hops: 1, ...fields });
const nextHops = (node, dest = D) => node.context.pathLists[dest]?.paths.map(({ next }) => next) ?? [];

/** A source with paths over A and B. */
async function sourceWith(set) {
  const source = await lone('aomdv', S, { set });
  for (const next of [A, B]) source.hear(next, offer({ lastHop: next }));
  return source;
}

describe('aomdv', () => {
  it("ends with the two paths of Rama Rao and Nageswara Rao's Figure 5, in every order", async () => {
    const twoPaths = defineProperty({
      id: 'two-paths',
      summary: 'The source ends with two paths',
      needs: ['routes'],
      atEnd: ({ flows: [{ source, dest }], view }) =>
        view(source, 'routes').filter((route) => route.dest === dest).length === 2 ? undefined : 'It has not.',
    });
    const figure = 'S-B,B-E,E-D,S-A,A-D,S-C,C-A,A-F,F-D';
    expect(await verdictOf('aomdv', 'none', figure, twoPaths)).toBe('holds');
    expect(await verdictOf('aomdv', 'none', figure, twoPaths, { set: { maxPaths: 1 } })).toBe('violated');
  });

  it.each([
    ['a disjoint path', {}, { lastHop: C }, [A, B, C]],
    ['a shared last hop', {}, { lastHop: A }, [A, B]],
    ['a path one hop longer', {}, { lastHop: C, hops: 2 }, [A, B, C]],
    ['a path two hops longer', {}, { lastHop: C, hops: 3 }, [A, B]],
    ['a full list', { maxPaths: 2 }, { lastHop: C }, [A, B]],
    ['a newer number', {}, { lastHop: A, seq: 2, hops: 9 }, [C]],
  ])('adds or refuses on %s', async (_, set, fields, paths) => {
    const source = await sourceWith(set);
    source.hear(C, offer(fields));
    expect(nextHops(source)).toEqual(paths);
  });

  it('passes on one copy of a request, and then takes only paths from nodes that advertised less', async () => {
    const relay = await lone('aomdv', A);
    expect(framesOf(relay.hear(B, request({ hops: 1, firstHop: B })))).toEqual([request({ hops: 2, firstHop: B })]);
    expect(relay.hear(C, request({ hops: 1, firstHop: C })).sends).toEqual([]);
    relay.hear(M, request({ hops: 2, firstHop: M }));
    expect(nextHops(relay, S)).toEqual([B, C]);
  });

  it.each([
    ['link', [B, C]],
    ['node', [B]],
  ])('pairs each forward path with one reverse path, if %s-disjoint', async (disjoint, backs) => {
    const relay = await lone('aomdv', A, { set: { disjoint } });
    for (const from of [B, C]) relay.hear(from, request({ hops: 1, firstHop: from }));
    const sends = [M, M, D].flatMap((from) => relay.hear(from, offer({ lastHop: from })).sends);
    expect(sends.map(({ to }) => to)).toEqual(backs);
  });

  it.each([
    ['everyCopy', 1],
    ['accepted', 0],
  ])('with destAnswers=%s, answers a copy whose path it refuses %i times', async (destAnswers, times) => {
    const dest = await lone('aomdv', D, { set: { destAnswers } });
    expect(framesOf(dest.hear(A, request({ hops: 1, firstHop: A })))).toEqual([reply({ id: 1, lastHop: A })]);
    expect(dest.hear(B, request({ hops: 2, firstHop: A })).sends).toHaveLength(times);
  });

  it('switches to a spare path, and sends an error only for the last', async () => {
    const source = await sourceWith();
    const frame = { type: 'data', packet: packet() };
    expect(source.hear(A, { type: 'rerr', unreachable: { [D]: 1 } }).sends).toEqual([]);
    expect(source.receive({ type: 'send', packet: packet() }).sends).toEqual([{ to: B, frame }]);
    expect(framesOf(source.receive({ type: 'linkFailure', from: S, to: B, frame }))).toEqual([
      { type: 'rerr', unreachable: { [D]: 2 } },
    ]);
  });

  it('lets paths and the marks of old requests expire in a long run', async () => {
    const relay = await lone('aomdv', A, { set: { routeLifetimeMs: 100, requestMemoryMs: 100 } });
    relay.hear(S, request({ firstHop: S }));
    relay.hear(D, offer({ hops: 0, lastHop: A }));
    expect(Object.keys(relay.context.usedPaths)).toHaveLength(1);
    while (relay.timers.size > 0) relay.fire();
    expect([relay.context.pathLists, relay.context.usedPaths]).toEqual([{}, {}]);
    expect(relay.context.routes[D]).toMatchObject({ seq: 1, valid: false });
  });

  itIsSound('aomdv', 'classic');

  itFalls('aomdv', [
    ['classic', 'S-D,S-M', 'no-capture'],
    ['classic', 'S-D,S-M', 'delivery'],
  ]);
});
