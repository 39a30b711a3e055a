import {
  defineAttacker,
  type Frame,
  type Knowledge,
  type NodeId,
  type NodeTable,
  nextSeq,
  nodesOf,
  put,
  setOf,
} from '../../src/model/index.js';
import { fieldsOfKind, fill, hasRole } from './forging.js';

const destinationsOf = (knows: Knowledge): NodeId[] => nodesOf(setOf(knows.flows.map(({ dest }) => dest)));

/** The numbers that a frame gives for a node. A request's `originSeq` is its origin's, and any other its destination's. */
function numbersFor(knows: Knowledge, frame: Frame, node: NodeId): number[] {
  const single = fieldsOfKind(knows, frame.type, 'seq').map((name) =>
    frame[name === 'originSeq' ? 'origin' : 'dest'] === node ? frame[name] : undefined,
  );
  const listed = fieldsOfKind(knows, frame.type, 'seqTable').map(
    (name) => (frame[name] as NodeTable<number> | undefined)?.[node],
  );
  return [...single, ...listed].filter((seq) => typeof seq === 'number');
}

export default defineAttacker({
  id: 'error-forger',
  summary: "Follows the protocol, but once forges a route error in any node's name",
  rules: [
    'Follows the protocol, and forwards data.',
    "Once, at any time, it broadcasts an error for the destination with the highest number that it has seen for it plus 1, under any node's name.",
    'Where an error names a link, it names that from the claimed sender to the destination.',
    'Signs with its own key only.',
  ],
  follows: true,
  context: { highest: {} as NodeTable<number>, hasStruck: false },
})
  .move('strike', ({ knows, context }) =>
    context.hasStruck
      ? []
      : Object.keys(knows.frames)
          .filter((error) => hasRole(knows, { type: error }, 'error'))
          .flatMap((error) =>
            destinationsOf(knows).flatMap((dest) => nodesOf(knows.nodes).map((as) => ({ error, dest, as }))),
          ),
  )
  .define({ actions: { behave: ({ follow }) => follow() } })
  .define(['request', 'reply', 'error'], {
    actions: {
      noteNumbers: ({ knows, context, event, set }) => {
        let { highest } = context;
        for (const dest of destinationsOf(knows)) {
          const seq = Math.max(0, ...numbersFor(knows, event.frame, dest));
          if (seq > (highest[dest] ?? 0)) highest = put(highest, dest, seq);
        }
        set({ highest });
      },
    },
  })
  .define('strike', {
    actions: {
      forgeError: ({ knows, context, event: { error, dest, as }, invent, forge, set }) => {
        const link = knows.frames[error]!.means?.breaks;
        const seq = nextSeq(context.highest[dest] ?? 0, 'unsigned');
        const fields = {
          dest,
          ...(link && { [link[0]]: as, [link[1]]: dest }),
          ...fill(fieldsOfKind(knows, error, 'seq'), () => seq),
          ...fill(fieldsOfKind(knows, error, 'seqTable'), () => ({ [dest]: seq })),
          ...fill(fieldsOfKind(knows, error, 'nodes'), () => setOf([dest])),
        };
        forge(invent(error, fields), { as });
        set({ hasStruck: true, highest: {} });
      },
    },
  })
  .chart('relay', {
    initial: 'relaying',
    states: {
      relaying: {
        on: {
          request: { actions: 'behave' },
          reply: { actions: 'behave' },
          error: { actions: 'behave' },
          data: { actions: 'behave' },
          other: { actions: 'behave' },
        },
      },
    },
  })
  .chart('forger', {
    initial: 'waiting',
    states: {
      waiting: {
        on: {
          request: { actions: 'noteNumbers' },
          reply: { actions: 'noteNumbers' },
          error: { actions: 'noteNumbers' },
          strike: { target: 'done', actions: 'forgeError' },
        },
      },
      done: {},
    },
  });
