// The paper's claim. The model is built up from models/protocols/shared, frames.ts and repairs.ts.
import { withRepairs } from './repairs.js';

export default withRepairs.extend({
  id: 'risaodv',
  summary: 'The source collects replies, tells them apart by a random identifier, and takes the lowest number',
  source: 'Sundar and Kittur, Random ID based Secure AODV to prevent Black Hole Attack in MANET, 2019',
  claim:
    'Detects and prevents a black hole that answers at once with a false short route, even one that reuses what it overheard in an earlier discovery.',
  rules: [
    'Relays never reply from their tables.',
    'The destination answers every copy of a request, with one unguessable nonce for that discovery.',
    'A relay drops a reply whose number is outside a range. It handles every other as usual, and passes it on.',
    'The source holds replies. One timer starts at the first.',
    'If all carry one nonce it takes the fewest hops, and otherwise the lowest number, then the fewest hops.',
    "Data goes hop by hop, by each relay's table.",
  ],
});
