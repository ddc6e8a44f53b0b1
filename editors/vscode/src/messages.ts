/** The words of a failure. */
export function reason(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Notifications turn [text](target) into a link, which a file's name or a record's text must never become. */
export function plain(text: string): string {
  return text.replaceAll('](', '] (');
}
