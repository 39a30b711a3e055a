// The claim and the router's chart. Its guards and actions are in rules.ts.
import { DESCRIPTIONS } from './descriptions.js';
import { withRules } from './rules.js';

export default withRules
  .extend({
    id: 'dsr',
    summary: 'Plain source routing with no defence: the second base',
    source: 'Johnson, Hu and Maltz, RFC 4728, sections 3.1 and 3.2',
    claims: [
      {
        says: 'Finds loop-free source routes on demand among nodes that trust each other.',
        attacker: 'none',
        properties: ['loop-freedom', 'route-validity'],
      },
    ],
    rules: [
      'A source with no route buffers its data and floods a request.',
      "Each relay adds itself to the first copy's path. The destination answers every copy.",
      'The reply retraces the path, and the source keeps the shortest.',
      'Data carries its path. A relay that finds a link broken tells the source.',
    ],
    assumptions: ['Relays keep no route cache: they neither answer requests nor salvage packets.'],
  })
  .chart('router', {
    on: {
      rreq: { guard: ({ check }) => !check('isSpent') && check('trustRequest'), actions: 'checkLastHop' },
      newRequest: [
        { guard: 'isDuplicate', actions: 'answerAsDestination' },
        { guard: 'isDestination', actions: ['markSeen', 'answerAsDestination'] },
        { actions: ['markSeen', 'forwardRequest'] },
      ],
      rrep: [{ guard: 'isOffRoute' }, { guard: 'trustReply', actions: 'checkOwnLinks' }, { actions: 'doubtReply' }],
      acceptReply: [
        { guard: 'isForOther', actions: 'forwardReply' },
        { guard: 'isBetterRoute', actions: 'learnRoute' },
      ],
      data: [
        { guard: 'hasArrived', actions: 'deliverData' },
        { guard: 'canForward', actions: 'forwardData' },
        { actions: 'dropStrayData' },
      ],
      linkFailure: { actions: 'reportBrokenLink' },
      rerr: { guard: 'trustError', actions: ['forgetLink', 'passErrorOn'] },
      blacklist: { actions: 'bar' },
      blacklistLink: { actions: 'forgetBarredLinks' },
    },
  })
  .describe(DESCRIPTIONS)
  .asUndefended();
