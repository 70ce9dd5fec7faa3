/** A failure whose message names the cause and the remedy, and is fit to show as it is. */
export class BurinError extends Error {
  override name = 'BurinError';
}

/** A file, a project or a typed value that cannot be used. */
export class InputError extends BurinError {
  override name = 'InputError';
}

/** Input that is well formed but lies past a stated limit. */
export class LimitError extends BurinError {
  override name = 'LimitError';
}

/** Whether work ended because it was cancelled. Goes by name, which survives leaving a worker. */
export function isCancellation(error: unknown): boolean {
  return error instanceof Error && error.name === 'AbortError';
}

/** An error loses its class on leaving a worker, and keeps its name. This gives the class back. */
export function revived(error: unknown): unknown {
  if (!(error instanceof Error)) return error;
  const classes = new Map(Object.entries({ BurinError, InputError, LimitError }));
  const ErrorClass = classes.get(error.name);
  return ErrorClass ? new ErrorClass(error.message) : error;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
