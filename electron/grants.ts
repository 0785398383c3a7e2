import { randomUUID } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import type { Grant } from '../renderer/host/desktop-bridge.ts';
import { InputError } from '../solver/errors.ts';
import { describeFailure } from '../solver/failure.ts';
import { pickMeshPaths } from '../solver/model/extensions.ts';
import type { ModelSource, SourceFile } from '../solver/model/types.ts';
import { fileError } from '../solver/node/files.ts';
import { openModelFiles } from '../solver/node/model-files.ts';
import { APP_HEADERS, refusal } from '../solver/node/serve-app.ts';
import { isProjectName } from '../solver/project/project-file.ts';
import { GRANTS_PATH } from './origin.ts';

interface Granted {
  paths: string[];
  source?: Promise<ModelSource>;
}

function json(value: unknown, status = 200): Response {
  return Response.json(value, { status, headers: APP_HEADERS });
}

function content(file: SourceFile): Response {
  const chunks = file.chunks()[Symbol.asyncIterator]();
  const stream = new ReadableStream<Uint8Array>({
    async pull(controller) {
      const next = await chunks.next();
      // A reader may fill the same buffer again, so each chunk is copied.
      if (next.done) controller.close();
      else controller.enqueue(new Uint8Array(next.value));
    },
    cancel: async () => void (await chunks.return?.()),
  });
  return new Response(stream, { headers: APP_HEADERS });
}

/** The files that the user has picked, and the only way by which the page reads from disk. */
export class Grants {
  readonly #byToken = new Map<string, Granted>();

  add(paths: string[]): Grant {
    if (paths.length === 0)
      throw new InputError('That is not a file on this computer.', 'Save it to disk first.');
    // People drop a model together with its materials and textures, which the model finds by itself.
    const choices = [paths.filter(isProjectName).slice(0, 1), pickMeshPaths(paths)];
    const wanted = choices.find((choice) => choice.length > 0) ?? paths;
    const token = randomUUID();
    this.#byToken.set(token, { paths: wanted });
    return { token, url: `${GRANTS_PATH}${token}/`, name: basename(wanted[0]) };
  }

  firstPath(token: string): string | undefined {
    return this.#byToken.get(token)?.paths[0];
  }

  /**
   * Under GRANTS_PATH, TOKEN/project is a project's bytes, TOKEN/names lists the mesh files, and TOKEN/N is the Nth.
   * TOKEN/N?companion=PATH and TOKEN/N?list=FOLDER reach beside it, as far as a model may.
   */
  async serve(request: Request): Promise<Response> {
    const { pathname, searchParams } = new URL(request.url);
    const [token, part] = pathname.slice(GRANTS_PATH.length).split('/');
    const granted = this.#byToken.get(token);
    if (!granted) return refusal(404, 'Not found');
    try {
      if (part === 'project') return await this.#serveProject(granted.paths[0]);
      granted.source ??= openModelFiles(granted.paths);
      return await this.#serveModel(await granted.source, part, searchParams);
    } catch (error) {
      return json(describeFailure(error), 422);
    }
  }

  async #serveProject(path: string): Promise<Response> {
    const bytes = await readFile(path).catch((error: unknown) => {
      throw fileError('read', path, error);
    });
    return new Response(bytes, { headers: APP_HEADERS });
  }

  async #serveModel(source: ModelSource, part: string, query: URLSearchParams): Promise<Response> {
    if (part === 'names') return json(source.files.map(({ name }) => name));
    const mesh: SourceFile | undefined = source.files[Number(part)];
    if (!mesh) return refusal(404, 'Not found');

    const folder = query.get('list');
    if (folder !== null) return json(await source.list(mesh, folder));
    const path = query.get('companion');
    const file = path === null ? mesh : await source.companion(mesh, path);
    // Models often name files that are not there. A 404 would log an error for each.
    return file ? content(file) : new Response(null, { status: 204, headers: APP_HEADERS });
  }
}
