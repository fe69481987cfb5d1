#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { main } from '@extest-ui/cli/out/main';

const { version } = JSON.parse(readFileSync(path.join(__dirname, '..', 'package.json'), 'utf8')) as { version: string };
void main(process.argv.slice(2), version);
