<?php

declare(strict_types=1);

namespace Mayfly\WordPress;

use Mayfly\Logging\Log;
use Mayfly\Media\ErrorPolicy;
use Mayfly\Media\Path;
use Mayfly\Media\Privacy;
use Mayfly\Media\WordPress\RealFiles;
use Mayfly\Settings\WritablePaths;
use Mayfly\Support\Deadline;
use Mayfly\Support\Paths;
use Mayfly\Support\Process;

/**
 * The image editor for a PDF's preview: Poppler draws the first page, and GD does the rest.
 *
 * WordPress's own way needs Imagick and Ghostscript, which are four times the size, and run PostScript.
 */
final class PdfEditor extends \WP_Image_Editor_GD
{
    private const TYPE = 'application/pdf';

    /** What WordPress makes of an A4 page. Its own fixed resolution would let a poster take all the memory. */
    private const LONG_SIDE = '1497';

    private const SECONDS = 20;

    public static function test(mixed $args = []): bool
    {
        return ($args['mime_type'] ?? null) === self::TYPE && function_exists('proc_open');
    }

    // phpcs:ignore PSR1.Methods.CamelCapsMethodName
    public static function supports_mime_type(mixed $mime_type): bool
    {
        return $mime_type === self::TYPE || parent::supports_mime_type($mime_type);
    }

    public function load(): bool|\WP_Error
    {
        $pdf = (string) $this->file;
        if (self::wouldExpose($pdf)) {
            return new \WP_Error('private_pdf', 'The preview of this private file would be public.', $pdf);
        }
        $page = self::drawFirstPage($pdf);
        if ($page === null) {
            Log::warn('No preview could be made of ' . wp_basename($pdf) . '. It may be damaged, or need a password.');
            return new \WP_Error('invalid_image', 'The PDF could not be drawn.', $pdf);
        }
        $this->file = $page;
        $result = parent::load();
        $this->file = $pdf;
        return $result;
    }

    private static function wouldExpose(string $pdf): bool
    {
        // With all of the uploads writable, it has a real path.
        $path = Path::of(str_replace(Paths::SITE . '/' . WritablePaths::UPLOADS, Path::ROOT, $pdf));
        $isSafe = static fn (): bool => $path === null
            || !Privacy::isPrivate($path)
            || Privacy::isPrivate(Path::join(Path::parent($path), pathinfo($path, PATHINFO_FILENAME) . '-pdf.jpg'));
        return !ErrorPolicy::guard($isSafe);
    }

    /** @return string|null a PNG file that goes with the request */
    private static function drawFirstPage(string $pdf): ?string
    {
        $folder = RealFiles::temporaryFolder();
        if (!is_file($pdf) || !copy($pdf, "$folder/in.pdf")) {
            return null;
        }
        $options = ['-singlefile', '-cropbox', '-png', '-scale-to', self::LONG_SIDE];
        // It reads a stranger's file, so it is given none of the site's keys.
        $poppler = Process::start(
            ['/usr/bin/pdftoppm', ...$options, "$folder/in.pdf", "$folder/page"],
            ['HOME' => $folder],
            [1 => ['null'], 2 => ['null']],
        );
        $exitCode = $poppler->finish(Deadline::in(self::SECONDS));
        unlink("$folder/in.pdf");
        return $exitCode === 0 ? "$folder/page.png" : null;
    }
}
