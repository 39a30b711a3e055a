// The paper's claim and chart. The model is built up from frames.ts, discovery.ts and upkeep.ts.
import { withUpkeep } from './upkeep.js';

export default withUpkeep
  .extend({
    id: 'aomdv',
    summary: 'AODV with several disjoint paths for each destination, and no defence',
    source: 'Marina and Das, On-demand Multipath Distance Vector Routing in Ad Hoc Networks, 2001; details as in ns-2',
    claims: [
      {
        says: 'Finds loop-free paths among nodes that trust each other.',
        attacker: 'none',
        properties: ['loop-freedom'],
      },
    ],
    rules: [
      'An entry holds a list of paths for one number. A newer number replaces the whole list.',
      'A node announces one hop count for each number, and then takes paths only from nodes that announced less.',
      'A further path must differ from the stored ones in its next hop and in its last hop.',
      'Every copy of a request may add a reverse path. Only the first is passed on, and the destination answers each.',
      'A relay pairs each forward path with one reverse path, and sends one reply over that.',
      'Data takes the first path. A node sends an error only when it has no path left.',
    ],
  })
  .chart('laterCopies', {
    initial: 'answering',
    states: {
      answering: {
        on: {
          laterCopy: [
            { guard: 'isCopyForMe', actions: 'answerCopyAsDestination' },
            { guard: 'mayAnswerCopy', actions: 'answerCopyFromTable' },
          ],
        },
      },
    },
  })
  .asUndefended();
