export async function consoleForm(_s?: string, _o?: object): Promise<number> {
  return 0;
}
