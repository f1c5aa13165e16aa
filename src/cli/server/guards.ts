import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

// Any port, so that an SSH tunnel works. It is the name that gives away a site whose DNS points at loopback.
const loopbackHost = /^(127\.0\.0\.1|localhost)(:\d+)?$/;

/** False for a request that another site's page made, or that was addressed to another name. */
export function isFromOwnPage({ headers: { host = '', origin } }: IncomingMessage): boolean {
  return loopbackHost.test(host) && (origin === undefined || origin === `http://${host}`);
}

export function hasToken(request: IncomingMessage, token: string): boolean {
  // Hashes have equal lengths, which a comparison in constant time needs.
  const digest = (text: string) => createHash('sha256').update(text).digest();
  return timingSafeEqual(digest(request.headers.authorization ?? ''), digest(`Bearer ${token}`));
}
