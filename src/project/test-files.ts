import { TEST_FILE } from '../libraries/conventions.ts';

export const isTestFile = (path: string): boolean => TEST_FILE.test(path);
