import { packagePath } from "../../../host/package.ts";
import type { Stores } from "../../support/minio.ts";
import { type SiteOptions, testImage } from "../../support/site.ts";
import { startMediaSite } from "../media/support.ts";

export type WritingSite = Awaited<ReturnType<typeof startWritingSite>>;

export const writingSiteDir = packagePath("test/fixtures/writing-site");

/** Where the gallery's files are in the private bucket. */
export const galleryKey = "wp/files/.writable/wp-content/gallery/";

/** In its PHP, `$gallery` is a kept folder, `$cache` one that is not, and `$real` a kept one among the uploads. */
export async function startWritingSite(stores: Stores, { env, ...options }: SiteOptions = {}) {
  const site = await startMediaSite({
    image: await testImage(writingSiteDir),
    ...options,
    env: { ...stores.env, SITENAME: "http://localhost:1", ...env },
  });
  const names = `[$gallery, $cache, $real] = [WP_CONTENT_DIR . '/gallery', WP_CONTENT_DIR . '/cache', WP_CONTENT_DIR . '/uploads/forms/real'];`;
  return {
    ...site,
    php: (code: string, method?: string) => site.php(names + code, method),
    send: (code: string, method?: string) => site.send(names + code, method),
    /** Each file of a folder with its text, and each folder with null. */
    tree: (folder: string): Promise<Record<string, string | null>> =>
      site.php(
        `${names} $tree = [];
        $all = new RecursiveDirectoryIterator(${folder}, FilesystemIterator::SKIP_DOTS);
        foreach ($files = new RecursiveIteratorIterator($all, RecursiveIteratorIterator::SELF_FIRST) as $file) {
          $tree[rawurlencode($files->getSubPathname())] = $file->isDir() ? null : file_get_contents($file);
        }
        return (object) $tree;`,
        "GET",
      ),
  };
}

/** The files that the store has for the gallery, with their texts. */
export async function storedGallery(stores: Stores, folder = ""): Promise<Record<string, string>> {
  const keys = (await stores.replica.keys(galleryKey + folder)).filter((key) => !key.endsWith("/.mayfly-folder"));
  const read = async (key: string) => [key.slice((galleryKey + folder).length), String(await stores.replica.read(key))];
  return Object.fromEntries(await Promise.all(keys.map(read)));
}
