const digestOf = async (bytes: BufferSource): Promise<string> =>
  String(new Uint32Array(await crypto.subtle.digest('SHA-256', bytes)));

/** The file on disk that a model is saved straight to. */
export class LinkedFile {
  readonly handle: FileSystemFileHandle;
  private known: Promise<string> | undefined;

  /** Without `content`, the user has just picked the file, and agreed to replace whatever it holds. */
  constructor(handle: FileSystemFileHandle, content?: Uint8Array) {
    this.handle = handle;
    this.known = content && digestOf(content as BufferSource);
  }

  /** By its content, since a time changes when a file is only synced, and may stay when it is replaced. */
  async hasChanged(): Promise<boolean> {
    if (!this.known) return false;
    try {
      return (await digestOf(await (await this.handle.getFile()).arrayBuffer())) !== (await this.known);
    } catch (error) {
      // A file that is gone holds nothing to lose.
      if ((error as Error).name === 'NotFoundError') return false;
      throw error;
    }
  }

  /** The browser swaps the new content in when the stream closes, so a failure leaves the old. */
  async write(content: Uint8Array): Promise<void> {
    const stream = await this.handle.createWritable();
    await stream.write(content as BufferSource);
    await stream.close();
    this.known = digestOf(content as BufferSource);
  }
}
