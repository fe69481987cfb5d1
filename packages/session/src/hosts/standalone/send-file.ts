import { createReadStream, statSync } from 'node:fs';
import type { ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { contentType, lookup } from 'mime-types';
import { fileWithin } from './mounts';

export function typeOf(route: string): string {
  return contentType(lookup(route) || 'application/octet-stream') as string;
}

/** Answers with the file that a decoded path leads to, if that lies within the folder. */
export async function sendFile(response: ServerResponse, folder: string, route: string): Promise<void> {
  const file = fileWithin(folder, route.split('/'));
  const stats = file ? statSync(file) : undefined;
  if (!file || !stats?.isFile()) return void response.writeHead(404).end();
  await pipeline(
    createReadStream(file),
    response.writeHead(200, { 'content-type': typeOf(route), 'content-length': stats.size }),
  );
}
