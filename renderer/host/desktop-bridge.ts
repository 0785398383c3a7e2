// All that passes between the page and the desktop shell. It holds only types, which both sides import.
import type { Failure } from '../../solver/failure.ts';
import type { OutputFile, RecentProject, WindowState } from './host.ts';

/** Permission to read files that the user picked. The page never names a path that it wants read or written. */
export interface Grant {
  token: string;
  /** Where the shell serves the files, on the page's own origin. */
  url: string;
  /** Of the first file. */
  name: string;
}

/** Electron keeps only the message of a thrown error, so a failure travels as a value. */
export type Reply<Value> = { value: Value } | { failure: Failure };

/** What the page may ask. An answer of undefined means that the user cancelled. */
export interface Requests {
  chooseFiles(): Grant | undefined;
  /** Sent by the preload script alone, which gets the paths from dropped files. */
  grantDropped(paths: string[]): Grant;
  /** What the system has asked the app to open since the last call: a double-clicked project, say. */
  takeWaitingFiles(): Grant | undefined;
  recentProjects(): RecentProject[];
  openRecent(id: string): Grant;
  /** The project was read without fault, so it is a recent one and may be saved over. */
  adoptProject(token: string): void;
  /** Asks where, unless given the token of an adopted project. */
  saveProject(bytes: Uint8Array, name: string, token: string | undefined): Grant | undefined;
  /** Answers with the folder that it wrote. */
  saveExports(files: OutputFile[], name: string): string | undefined;
  showState(state: WindowState): void;
  closeWindow(): void;
}

export type RequestName = keyof Requests;
export type Ask<Name extends RequestName> = (
  ...args: Parameters<Requests[Name]>
) => Promise<Reply<ReturnType<Requests[Name]>>>;

/** What the shell tells the page unasked. */
export type Notice =
  | { kind: 'command'; id: string; isFromShortcut: boolean }
  | { kind: 'files-waiting' }
  | { kind: 'close-requested' };

export type DesktopBridge = { [Name in Exclude<RequestName, 'grantDropped'>]: Ask<Name> } & {
  grantDropped(files: File[]): ReturnType<Ask<'grantDropped'>>;
  onNotice(listener: (notice: Notice) => void): void;
};
