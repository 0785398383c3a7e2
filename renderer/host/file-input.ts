/** Shows the browser's own dialog. Answers with null when it is cancelled. */
export function askForFiles(options: { multiple?: boolean; accept?: string }): Promise<FileList | null> {
  const input = Object.assign(document.createElement('input'), { type: 'file', hidden: true, ...options });
  document.body.append(input);
  return new Promise<FileList | null>((resolve) => {
    input.addEventListener('change', () => resolve(input.files));
    input.addEventListener('cancel', () => resolve(null));
    input.click();
  }).finally(() => input.remove());
}

export async function chooseDataFile(extensions: readonly string[]): Promise<File | undefined> {
  return (await askForFiles({ accept: extensions.map((extension) => `.${extension}`).join() }))?.[0];
}
