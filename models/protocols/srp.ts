// Section numbers are those of draft-papadimitratos-secure-routing-protocol-00.
import { field, mapTable, type NodeSet, type NodeTable, param, put } from '../../src/model/index.js';
import { beside, lineOf, type Routed } from './dsr/paths.js';
import { headerOf, isSameQuery, type Query, queryOf } from './dsr/queries.js';
import { securedDsr } from './dsr/secured.js';
import { REMEMBERED_IDS } from './shared/on-demand.js';

const ofRequest = (frame: Query): unknown[] => ['request', ...headerOf(frame)];
const ofReply = (frame: Query & Routed): unknown[] => ['reply', ...headerOf(frame), frame.path];

const coded = securedDsr('srp')
  .extend({
    id: 'srp',
    summary: 'DSR in which the two ends protect requests and replies with a key that they share',
    source:
      'Papadimitratos and Haas, Secure Routing for Mobile Ad hoc Networks, 2002; details from draft-papadimitratos-secure-routing-protocol-00',
    claims: [
      {
        says: 'A source accepts only true paths, as long as attackers do not collude.',
        attacker: 'general',
        set: { budget: 2, about: 'flows', pathLength: 2 },
        properties: ['route-validity'],
      },
    ],
    rules: [
      'A request carries a counter, a random id, and a code over those and its ends. Only the destination checks the code.',
      "The destination answers only a source's latest request, and each neighbour once.",
      'The reply carries a code that covers the path too. The source checks that, and that the id is of its latest request.',
      'Relays use no key. Each passes on a reply only if it has passed on the request, and heard the next node do so too.',
      'An error must come from the next node on its path. The source ends only the routes that begin with that path.',
    ],
    assumptions: [
      'The ends of each flow share a key.',
      'A node that sends under a false name also takes the link address of that name, so the neighbour lookup does not expose it.',
    ],
    parameters: {
      pathChecks: param.flag(true, 'nodes check the way that a reply or an error has come (sections 3.4 and 3.6)', {
        before: false,
        readings: [],
      }),
      answers: param.choice(
        ['eachNeighbour', 'once', 'everyCopy'],
        'how often the destination answers a request: the most that the draft allows, its default, or as in DSR',
        { before: 'everyCopy', readings: ['eachNeighbour', 'once'] },
      ),
    },
    frames: {
      rreq: {
        fields: { code: field.proof((frame: Query, { mac }) => mac(frame.origin, frame.dest, ofRequest(frame))) },
      },
      rrep: {
        fields: {
          code: field.proof((frame: Query & Routed, { mac }) => mac(frame.origin, frame.dest, ofReply(frame))),
        },
      },
    },
  })
  .stamp('rreq', { created: ({ frame, mac }) => ({ code: mac(frame.dest, ofRequest(frame)) }) })
  .stamp('rrep', { created: ({ frame, mac }) => ({ code: mac(frame.origin, ofReply(frame)) }) })
  .provide({
    guards: {
      trustRequest: ({ event, check, isProved }) => !check('isDestination') || isProved(event.frame, 'code'),
      trustReply: ({ event, check, isProved }) =>
        check('isForOther') || (check('answersOwnRequest') && isProved(event.frame, 'code')),
    },
  });

/** Sections 3.3 and 3.4. */
const withFewAnswers = (srp: typeof coded) =>
  srp
    .extend({
      id: 'srp',
      /** For each source: its latest request, and the neighbours that have had a reply to that. */
      context: { answered: {} as NodeTable<{ readonly id: number; readonly to: NodeSet }> },
    })
    .provide({
      guards: {
        trustRequest: ({ context, params, event: { from, frame }, check, inherited }) => {
          if (!inherited()) return false;
          const latest = check('isDestination') && context.answered[frame.origin];
          if (!latest || frame.id > latest.id) return true;
          return frame.id === latest.id && params.answers === 'eachNeighbour' && !(from in latest.to);
        },
      },
      actions: {
        answerAsDestination: ({ context: { answered }, event: { from, frame }, set, inherited }) => {
          const latest = answered[frame.origin];
          const to = put(latest?.id === frame.id ? latest.to : {}, from, true);
          set({ answered: put(answered, frame.origin, { id: frame.id, to }) });
          inherited();
        },
      },
    });

/** A request that a relay has passed on, and the neighbours that it has heard do so: the draft's FORWARD_LIST. */
type Relayed = Query & { readonly by: NodeSet };

/** Sections 3.4 and 3.6. */
const withPathChecks = (srp: typeof coded) =>
  srp
    .extend({ id: 'srp', context: { relayed: {} as NodeTable<readonly Relayed[]> } })
    .provide({
      guards: {
        trustReply: ({ context, event: { from, frame }, check, inherited }) => {
          if (!check('isForOther')) return inherited();
          const request = context.relayed[frame.origin]?.find((each) => isSameQuery(each, frame));
          // The destination passes no request on.
          return request !== undefined && (from === frame.dest || from in request.by) && inherited();
        },
        trustError: ({ self, event: { from, frame } }) => beside(frame, self, -1) === from,
      },
      actions: {
        forwardRequest: ({ context: { relayed }, event: { from, frame }, set, inherited }) => {
          const latest = [...(relayed[frame.origin] ?? []), { ...queryOf(frame), by: { [from]: true } as NodeSet }];
          set({ relayed: put(relayed, frame.origin, latest.slice(-REMEMBERED_IDS)) });
          inherited();
        },
        forgetLink: ({ self, context, event: { frame }, set, inherited }) => {
          if (frame.origin === self) return inherited();
          if (frame.dest !== self) return;
          const broken = [...lineOf(frame).reverse(), frame.unreachable];
          const routes = mapTable(context.routes, (route, dest) => {
            const line = lineOf({ origin: self, dest, path: route.path! });
            return broken.every((node, i) => node === line[i]) ? undefined : route;
          });
          set({ routes });
        },
      },
    })
    .define('rreq', {
      actions: {
        noteForwarder: ({ context: { relayed }, event: { from, frame }, set }) => {
          const noted = relayed[frame.origin]?.map((each) =>
            isSameQuery(each, frame) ? { ...each, by: put(each.by, from, true) } : each,
          );
          if (noted) set({ relayed: put(relayed, frame.origin, noted) });
        },
      },
    })
    .chart('forwardList', { on: { rreq: { actions: 'noteForwarder' } } });

export default coded
  .when(({ answers }) => answers !== 'everyCopy', withFewAnswers)
  .when(({ pathChecks }) => pathChecks, withPathChecks);
