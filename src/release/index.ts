import { mapAtMost } from "../concurrency.ts";
import { Failure } from "../diagnostics.ts";
import { decide } from "./decide.ts";
import { changesTo, isPrerelease, publishes, willBeLatest } from "./details.ts";
import { dropIfEmpty, strayAssets, sweep } from "./duplicates.ts";
import { type Asset, GitHub, type Release } from "./github.ts";
import { isDuplicate } from "./marker.ts";
import { ownerOf, standing } from "./names.ts";
import { realTiming } from "./patience.ts";
import { place } from "./place.ts";
import { explained, isRefusal, Refusal } from "./refusal.ts";
import { Releases } from "./releases.ts";
import type { ReleaseRequest, ReleaseResult, Upload } from "./request.ts";
import { releaseRule } from "./rules.ts";
import { type Session, Superseded } from "./session.ts";
import { Transfer } from "./transfer.ts";
import { Transport, type World } from "./transport.ts";

const UPLOADS_AT_ONCE = 3;

/** Everything that can stop the run, settled before it writes to `target`. */
async function approve(
  session: Session,
  target: Release | undefined,
  assets: Asset[],
  uploads: Upload[],
): Promise<void> {
  const { github, request } = session;
  const { names, replaced } = await decide(session, target, assets, uploads);
  const publishing = publishes(request, target);
  if ((publishing || !target) && !(await github.tagExists())) {
    const message = `${request.repository} has no tag ${request.tag}, and publishing would create it on the default branch.`;
    throw new Failure(releaseRule("tag-missing", {}, message, "Push the tag first, or correct `tag`."));
  }
  request.review({
    assets: names,
    replaced,
    draft: (target?.draft ?? true) && !publishing,
    prerelease: isPrerelease(request, target),
    latest: await willBeLatest(session, target),
  });
}

async function fill(session: Session, target: Release, drafts: Release[]): Promise<Release> {
  const { github, request } = session;
  const merges = request.command === "publish" || (request.draft === false && target.draft);
  const own = new Set(request.uploads.map(({ name }) => ownerOf(name)));
  const assets = await github.assetsOf(target, (name) => merges || own.has(ownerOf(name)));
  const uploads = [...request.uploads, ...(merges ? await strayAssets(session, target, assets, drafts) : [])];
  await approve(session, target, assets, uploads);

  for (const draft of target.draft ? drafts : []) await dropIfEmpty(session, draft);
  await mapAtMost(UPLOADS_AT_ONCE, uploads, (upload) => place(session, target, assets, upload));

  // duplicates.ts relies on this look, after the uploads and before any change to the notes.
  const filled = await github.release(target.id);
  if (!filled || (filled.draft && isDuplicate(filled) && !isDuplicate(target))) throw new Superseded();
  if (filled.draft && ((await github.published())?.id ?? filled.id) !== filled.id) throw new Superseded();

  const changes = await changesTo(session, filled, drafts);
  if (Object.keys(changes).length === 0) return filled;
  const updated = await github.update(filled.id, changes).catch((error) => {
    if (!(isRefusal(error, 422) && error.has("tag_name", "already_exists"))) throw error;
  });
  if (!updated) throw new Superseded();
  return updated;
}

async function attach(session: Session): Promise<ReleaseResult> {
  const { github, request } = session;
  const releases = new Releases(session);
  const patience = github.transport.patience("race");
  for (let begun = false; ; ) {
    const { target, drafts } = await releases.find();
    if (!target) {
      if (begun) await patience.retry("The new draft is gone");
      if (request.command === "publish") await releases.expect();
      else await approve(session, undefined, [], request.uploads).then(() => releases.begin());
      begun = true;
      continue;
    }
    try {
      const release = await fill(session, target, drafts);
      const diagnostics = release.draft ? [] : await sweep(session, release, await releases.drafts());
      // Read last, because publishing changes the addresses.
      const assets = await github.assetsOf(release, (name) =>
        request.uploads.some((each) => ownerOf(each.name) === ownerOf(name)),
      );
      const downloads = request.uploads.flatMap((upload): [string, string][] => {
        const url = standing(assets, upload).current?.browser_download_url;
        return url ? [[upload.name, url]] : [];
      });
      return {
        id: release.id,
        url: release.html_url,
        draft: release.draft,
        downloads: new Map(downloads),
        diagnostics,
      };
    } catch (error) {
      if (!(error instanceof Superseded)) throw error;
      await patience.retry("Another run's release for the tag came first");
    }
  }
}

/** Attaches the uploads to the tag's release. Safe to run again, and beside other runs. */
export async function release(request: ReleaseRequest, world: World = realTiming): Promise<ReleaseResult> {
  const github = new GitHub(new Transport(request, world), request);
  try {
    return await attach({
      request,
      github,
      transfer: new Transfer(github, request.log),
      random: world.random,
    });
  } catch (error) {
    throw error instanceof Refusal ? explained(error, request.repository) : error;
  }
}
