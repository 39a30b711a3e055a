// The stamp of a frame whose field `signature` is its sender's.
import type { GuardScope, Signature } from '../../../src/model/index.js';
import type aodv from '../aodv/index.js';

type Signing = Pick<GuardScope<typeof aodv.types>, 'sign' | 'signedPart'> & {
  readonly frame: { readonly type: string };
};

export function signFrame({ frame, sign, signedPart }: Signing): { signature: Signature } {
  return { signature: sign(signedPart(frame, 'signature')) };
}
