// Opening the export dialog, and doing what it was set to.
import type { Region } from '../edit/region';
import { exportSettingsOf, type ExportScope } from './export-settings';
import { exportSound } from './exporting';
import { clippingCheckOf } from './levels/clipping';
import type { Workspace } from './workspace';

export function showExport({ document, dialog }: Workspace, scope: ExportScope): void {
  exportSettingsOf(document).nextScope = scope;
  dialog.value = 'export';
}

/** Closes the dialog. Where the sound would clip and the dialog had not yet said so, it opens again. */
export async function exportAsSet(
  workspace: Workspace,
  selection: () => Region | undefined,
): Promise<void> {
  const { document, activity, dialog } = workspace;
  const [settings, check] = [exportSettingsOf(document), clippingCheckOf(document)];
  const wasWarned = check.knownIn(
    settings.spansThatCanClip(settings.ordersFor(selection())),
  )?.count;
  dialog.value = undefined;
  await document.settled();
  const [orders, { stage }, scope] = [
    settings.ordersFor(selection()),
    settings,
    settings.scope.value,
  ];
  const overs = await check.find(settings.spansThatCanClip(orders), activity);
  if (!overs || document !== workspace.document) return;
  if (overs.count > 0 && !wasWarned) showExport(workspace, scope);
  else await exportSound(workspace, stage, orders);
}
