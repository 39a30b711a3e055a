// The paper's claim and charts. Its frames are in frames.ts, its guards and actions in rules.ts, and its rules for data in multipath.ts.
import type { Asked } from './frames.js';
import { withRepairs } from './repairs.js';
import { withRules } from './rules.js';

/** NET_DIAMETER of RFC 3561. */
const DIAMETER = 35;

const windowKey = ({ origin, id, dest }: Asked): string => `${origin}#${id}>${dest}`;

const paper = withRules
  .extend({
    id: 'dthmp',
    summary: 'Each hop bars the creators of bids above the mean, and the source sends copies over all paths left',
    source:
      'Rama Rao and Nageswara Rao, Innovative Technique to Detect and Prevent Malicious Nodes in AOMDV against Blackhole Attacks in MANET, 2022',
    claims: [
      // The paper encrypts the copies of a packet, and expects some to meet a black hole.
      { says: 'Data arrives in spite of a black hole that announces high numbers.', properties: ['delivery'] },
      { says: 'It does so too when two black holes collaborate.', attacker: 'cooperative', properties: ['delivery'] },
      { says: 'It detects such a black hole.', properties: ['detection'] },
    ],
    rules: [
      'A node that sends or passes on a request holds its replies in a window. Windows far from the source close first.',
      'A window closes at its timer, or at the sixth reply.',
      'The node blacklists the creator of each reply whose number is above the mean of the window.',
      'A relay sends each surviving reply over every reverse path, and adds itself to the path in it.',
      'The source selects the shortest paths, whatever their numbers, and deals them into groups.',
      "Each packet is cut into one part for each group, and each part is sent over all of its group's paths.",
      'The source forgets a path when the link to its first hop fails, or that hop sends an error.',
    ],
    assumptions: [
      'The paper encrypts each part and expects some copies to meet black holes. The model has no encryption, so `delivery` tests its claim, and a captured copy does not.',
    ],
  })
  // Every reply comes to its window as `doubtedReply`.
  .provide({ guards: { trustReply: () => false } })
  .chart('window', {
    per: { asked: ({ request }) => windowKey(request), doubtedReply: ({ frame }) => windowKey(frame) },
    delays: { depthWait: ({ event }) => Math.max(DIAMETER - (event.type === 'asked' ? event.hops : 0), 1) },
    initial: 'none',
    states: {
      none: {
        on: {
          asked: [
            { guard: 'waitsForCount', target: 'open.untimed', actions: 'openWindow' },
            { target: 'open.timed', actions: 'openWindow' },
          ],
        },
      },
      open: {
        on: {
          doubtedReply: { actions: 'holdReply' },
          newRound: { target: 'none', actions: 'forgetWindow' },
        },
        always: { guard: 'isFull', target: 'closing' },
        initial: 'timed',
        states: {
          timed: { after: { depthWait: '#window.closing' } },
          untimed: { on: { requestsAged: { guard: 'isForgotten', target: '#window.none', actions: 'forgetWindow' } } },
        },
      },
      closing: {
        entry: 'filterReplies',
        always: [
          { guard: 'testsLateReplies', target: 'closed', actions: 'keepThreshold' },
          { target: 'none', actions: 'forgetWindow' },
        ],
      },
      closed: {
        on: {
          doubtedReply: { guard: 'isFirstVisit', actions: 'filterLateReply' },
          requestsAged: { guard: 'isForgotten', target: 'none', actions: 'forgetWindow' },
          newRound: { target: 'none', actions: 'forgetWindow' },
        },
      },
    },
  })
  .chart('survivors', {
    initial: 'passing',
    states: {
      passing: {
        on: {
          filtered: [
            { guard: 'isOwnRequest', actions: ['storePaths', 'selectPaths'] },
            { actions: ['storePaths', 'forwardSurvivors'] },
          ],
        },
      },
    },
  });

export default withRepairs(paper);
