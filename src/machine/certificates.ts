// Frames that only the nodes of one honest role can make.
import { CERTIFICATE, type Frame, signedPart } from '../model/fields.js';
import type { NodeId } from '../model/node-id.js';
import { makeSignature, type Signature, verifies } from '../model/tokens.js';
import type { Program } from './reaction.js';

export function withCertificate({ protocol }: Program, self: NodeId, frame: Frame): Frame {
  const declaration = protocol.definition.frames[frame.type];
  if (declaration?.certifiedBy === undefined) return frame;
  return { ...frame, [CERTIFICATE]: makeSignature(self, signedPart(declaration, frame, CERTIFICATE)) };
}

/** False only if the frame needs a certificate, and has no valid one. */
export function passesAsCertified({ protocol, roles }: Program, frame: Frame): boolean {
  const declaration = protocol.definition.frames[frame.type];
  if (declaration?.certifiedBy === undefined) return true;
  const signature = frame[CERTIFICATE] as Signature | undefined;
  if (!signature || roles[signature.signer] !== declaration.certifiedBy) return false;
  return verifies(signature, signature.signer, signedPart(declaration, frame, CERTIFICATE));
}
