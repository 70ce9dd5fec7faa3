import { BurinError, InputError, messageOf } from '../core/errors';

const SYSTEM_CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'There is no such file or folder.',
  ENOTDIR: 'Part of the path is not a folder.',
  EISDIR: 'This is a folder, not a file.',
  EEXIST: 'A file of that name is in the way.',
  EACCES: 'Permission is denied.',
  EPERM: 'Permission is denied.',
  EROFS: 'The disk is read-only.',
  ENOSPC: 'The disk is full. Free some space, or write to another disk.',
  EDQUOT: 'The disk quota is used up. Free some space, or write to another disk.',
  EFBIG: 'The file is larger than this disk allows. Write to another disk.',
  ENAMETOOLONG: 'The name is too long.',
  ELOOP: 'The path leads round a circle of links.',
  EADDRINUSE: 'It is in use. Choose another with --port.',
};

/** Any failure in plain words. */
export function causeOf(error: unknown): string {
  const { code = '', path } = (error ?? {}) as NodeJS.ErrnoException;
  const cause = SYSTEM_CAUSES[code];
  if (!cause) return messageOf(error);
  return path ? `${path}: ${cause}` : cause;
}

/** The same failure, with the file or port that it concerns named first. */
export function concerning(subject: string, error: unknown): unknown {
  const cause = SYSTEM_CAUSES[(error as NodeJS.ErrnoException | undefined)?.code ?? ''];
  if (cause) return new InputError(`${subject}: ${cause}`, { cause: error });
  if (error instanceof BurinError) error.message = `${subject}: ${error.message}`;
  return error;
}
