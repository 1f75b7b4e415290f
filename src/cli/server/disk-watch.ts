import { RULES } from '../../../rules/index.ts';
import type { Project } from '../../engine/project.ts';
import { causeOf } from '../../errors.ts';
import { Configs } from '../../project/config-files.ts';
import { Disk } from '../../project/disk.ts';
import type { Facts, LookUps } from '../../project/facts.ts';
import { Readings } from './readings.ts';

/** A broken config is a reading too, so that its repair is a change. */
function readingOf(read: () => string | undefined): string {
  try {
    return read() ?? '';
  } catch (error) {
    return causeOf(error);
  }
}

const configReadingAt = (folder: string, configs: Configs): string =>
  readingOf(() => JSON.stringify(configs.at(folder)));

/** Remembers what the checks have learnt from the disk, since an editor may report some changes or none. */
export class DiskWatch {
  private readonly stamps = new Readings();
  private readonly configs = new Readings();
  private readonly answers = new Readings();

  noteConfigAt(folder: string, { configs }: Facts): void {
    this.configs.note(folder, configReadingAt(folder, configs));
  }

  noteFile(path: string, { disk }: Facts): void {
    this.stamps.note(path, disk.stampAt(path));
  }

  noteAnalysis({ learnt, facts }: Project, lookUps: LookUps = {}): void {
    for (const [path, { stamp, answers }] of learnt.provenance) {
      if (!facts.disk.overlay.has(path)) this.stamps.note(path, stamp);
      for (const [question, answer] of Object.entries(answers)) this.answers.note(question, answer);
    }
    for (const [question, answer] of Object.entries(lookUps)) this.answers.note(question, answer);
  }

  haveFilesChanged(): boolean {
    const disk = new Disk();
    return this.stamps.update((path) => disk.freshStampAt(path));
  }

  haveConfigsChanged(): boolean {
    const configs = new Configs(new Disk(), RULES);
    return this.configs.update((folder) => configReadingAt(folder, configs));
  }

  /** This finds new callers and changed manifests, for which it may have to list the whole project. */
  haveAnswersChanged(freshFacts: Facts): boolean {
    return this.answers.update((question) => readingOf(() => freshFacts.answer(question)));
  }
}
