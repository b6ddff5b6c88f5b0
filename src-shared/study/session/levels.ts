import { stock } from '../../messages/message.ts';

export const LEVELS = [stock('normal'), stock('light'), stock('moderate'), stock('severe')] as const;
export type Level = (typeof LEVELS)[number];
