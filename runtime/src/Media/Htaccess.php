<?php

declare(strict_types=1);

namespace Mayfly\Media;

use Mayfly\Support\TextFile;

/** What an .htaccess among the uploads denies, or has browsers save. */
final class Htaccess
{
    /** Whether it sets a header against search engines on files that it leaves public. */
    public readonly bool $wantsNoindex;

    private readonly bool $deniesAll;

    /** @var list<array{string, bool}> Each section's pattern and whether it denies, the last first. */
    private array $sections = [];

    /** @var list<string> */
    private readonly array $forbidden;

    /** @var list<string> The patterns of the names that it sends as attachments. */
    private array $downloads = [];

    public function __construct(string $text)
    {
        $text = (string) preg_replace('/\r\n?/', "\n", TextFile::decode($text));
        $rest = preg_replace(Privacy::pattern('ignore'), '', $text) ?? $text;
        $this->deniesAll = self::says('deny', $rest);
        $this->wantsNoindex = !$this->deniesAll && self::says('noindex', $text);
        preg_match_all(Privacy::pattern('scoped'), $text, $sections, PREG_SET_ORDER);
        if (self::says('attachment', $rest)) {
            $this->downloads[] = '';
        }
        foreach (array_reverse($sections) as [, $kind, $pattern, $body]) {
            $pattern = $kind === '' ? self::fromShell($pattern) : $pattern;
            if (self::says('attachment', $body)) {
                $this->downloads[] = $pattern;
            }
            if (($denies = self::says('deny', $body)) || self::says('allow', $body)) {
                $this->sections[] = [$pattern, $denies];
            }
        }
        preg_match_all(Privacy::pattern('forbid'), $rest, $rules);
        $this->forbidden = $rules[1];
    }

    public function canDeny(): bool
    {
        return $this->deniesAll || $this->forbidden || in_array(true, array_column($this->sections, 1), true);
    }

    /** @param string $path below the folder of the .htaccess */
    public function denies(string $path): bool
    {
        foreach ($this->forbidden as $pattern) {
            $isNegated = str_starts_with($pattern, '!');
            if (self::matches(substr($pattern, (int) $isNegated), $path) !== $isNegated) {
                return true;
            }
        }
        foreach ($this->sections as [$pattern, $denies]) {
            if (self::matches($pattern, Path::name($path)) ?? $denies) {
                return $denies;
            }
        }
        return $this->deniesAll;
    }

    public function isDownload(string $name): bool
    {
        $matches = static fn (string $pattern): bool => self::matches($pattern, $name) === true;
        return array_filter($this->downloads, $matches) !== [];
    }

    private static function says(string $what, string $text): bool
    {
        return preg_match(Privacy::pattern($what), $text) === 1;
    }

    /** Null if the pattern does not compile. */
    private static function matches(string $pattern, string $text): ?bool
    {
        $result = @preg_match("\x01$pattern\x01i", $text);
        return $result === false ? null : $result === 1;
    }

    private static function fromShell(string $pattern): string
    {
        return '^' . strtr(addcslashes($pattern, '.+^$(){}|\\'), ['*' => '.*', '?' => '.', '[!' => '[^']) . '$';
    }
}
