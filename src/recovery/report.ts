// The whole site with what is wrong with it: what --state writes. Fields are only ever added.
import { type CpuReport, reportCpu } from '../site/report.js';
import type { Site } from '../site/site.js';
import { diagnose } from './diagnose.js';
import { type Finding, inWords } from './finding.js';

export const STATE_VERSION = 1;

export interface SiteReport {
  version: typeof STATE_VERSION;
  t: number;
  findings: (Finding & { message: string })[];
  cpus: Record<string, CpuReport>;
}

export function reportSite({ state }: Site): SiteReport {
  return {
    version: STATE_VERSION,
    t: state.clock.nowNs,
    findings: diagnose(state).map(({ kind, cpu, ...rest }) => ({
      kind,
      cpu,
      message: inWords({ kind, cpu, ...rest }),
      ...rest,
    })),
    cpus: Object.fromEntries(state.cpus.map((cpu) => [cpu.name, reportCpu(state, cpu)])),
  };
}

export function findingsOf(site: Site): Finding[] {
  return diagnose(site.quickState);
}
