// Reading a file that the user has chosen or dropped.

import { MAX_BYTES } from "../../outlines/text";
import type { Input } from "../jobs";
import { type Scene, bytesOf } from "../scene";

export type Opening = Input<"open">;

/** Nothing, for a folder or a file that cannot be read. */
export async function openingOf(file: File): Promise<Opening | undefined> {
  // The reader refuses what is too long, and needs to see only that it is.
  const buffer = await file
    .slice(0, MAX_BYTES + 1)
    .arrayBuffer()
    .catch(() => undefined);
  return buffer && { name: file.name, bytes: new Uint8Array(buffer), repair: false };
}

/** The scene's file again, with its numbers taken as longitude and latitude, or as flat. */
export function reopening(scene: Scene, sphere: boolean): Opening {
  const { name, source, original, repair, outside } = scene;
  const { base64, options } = source.kind === "file" ? source : original!;
  return { name, bytes: bytesOf(base64), repair, options: { ...options, sphere, outside } };
}

/** The readers' messages speak of flags, which a page has not. */
export const adviceOn = (text: string): string[] =>
  / --[a-z]/.test(text) ? ["Such an option is given to the command: stadium explore FILE."] : [];
