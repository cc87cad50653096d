/** What a read takes from an HTTP response, beside its body. */

/** The part that a `Response` and the answers of our own requests have in common. */
export interface ResponseHead {
  readonly status: number;
  readonly headers: { get(name: string): string | null };
}

/** A URL as reports may show it: its user, password, query and fragment can all be secrets. */
export function nameOfUrl({ protocol, host, pathname }: URL): string {
  return `${protocol}//${host}${pathname}`;
}

/** Whether the body was packed for the way, so that the lengths and ranges in the head are not those of what we get. */
export function isEncoded({ headers }: ResponseHead): boolean {
  return (headers.get('content-encoding') ?? 'identity') !== 'identity';
}

export function lengthOf(response: ResponseHead): number | undefined {
  const length = response.headers.get('content-length');
  return length && !isEncoded(response) ? Number(length) : undefined;
}

/** The error for a status that is not 2xx. The server's own words are left out: they may repeat the query. */
export function refusalOf({ status }: ResponseHead): Error | undefined {
  if (status >= 200 && status < 300) return undefined;
  return Object.assign(new Error(`the server answered with status ${status}`), { status });
}
