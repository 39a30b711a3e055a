// Signed requests and replies that retrace a recorded path.
// Weakness: the reply's signature does not cover the path, so a bystander can overhear a reply and write itself into a shorter one.
import { signedPaths } from './signed-paths.js';

export default signedPaths(['hops', 'path']).extend({ id: 'loose-path' });
