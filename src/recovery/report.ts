// The whole site with what is wrong with it: what --state writes. Fields are only ever added.
import { finish } from '../base/job.js';
import { type CpuReport, reportCpu } from '../site/report.js';
import type { Site } from '../site/site.js';
import { remedyFor } from './advice.js';
import { diagnose } from './diagnose.js';
import type { FindingKind, OutageKind, Trouble } from './finding.js';
import { isOutage, troublesOf, withExplained } from './outages.js';
import { type Plan, planRecovery } from './plan/plan.js';
import type { Fork } from './plan/trial.js';

export const STATE_VERSION = 1;

interface TroubleReport {
  cpu: string;
  /** The symptom, the cause and the remedy together. */
  message: string;
  symptom: string;
  cause: string;
  /** What it began with. Troubles with one beginning have the same words here. */
  root: string;
  remedy: string;
}

export interface FindingReport extends TroubleReport {
  kind: FindingKind;
  link?: string;
  node?: number;
}

export interface OutageReport extends TroubleReport {
  kind: OutageKind;
  task: string;
}

export interface SiteReport {
  version: typeof STATE_VERSION;
  t: number;
  findings: FindingReport[];
  outages: OutageReport[];
  cpus: Record<string, CpuReport>;
}

function reportTrouble(trouble: Trouble, plan: Plan): TroubleReport {
  const { cpu, symptom, cause, root } = trouble;
  const remedy = remedyFor(trouble, plan);
  return {
    cpu,
    message: `${symptom}: ${cause}. To recover: ${remedy}.`,
    symptom,
    cause,
    root: root.text,
    remedy,
  };
}

export function reportSite({ state }: Site, fork: Fork): SiteReport {
  // A working site has no remedy to report, so the plan is made only when the first one is asked for.
  let made: Plan | undefined;
  const plan = (): Plan => (made ??= finish(planRecovery(state, fork)));
  return {
    version: STATE_VERSION,
    t: state.clock.nowNs,
    findings: diagnose(state).map((each) => ({
      kind: each.kind,
      ...reportTrouble(each, plan()),
      ...(each.link !== undefined && { link: each.link }),
      ...(each.node !== undefined && { node: each.node }),
    })),
    outages: withExplained(troublesOf(state))
      .filter(isOutage)
      .map((each) => ({
        kind: each.kind,
        task: each.task,
        ...reportTrouble(each, plan()),
      })),
    cpus: Object.fromEntries(state.cpus.map((cpu) => [cpu.name, reportCpu(state, cpu)])),
  };
}
