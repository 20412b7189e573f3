<?php

// Written for PHP 5.6: see channel.php.

namespace Mayfly\Remote;

/**
 * What is in a folder: nothing, if there is no such folder.
 *
 * @param string $folder
 * @return array[]
 */
function entries($folder)
{
    $entries = [];
    foreach (is_dir($folder) ? namesIn($folder) : [] as $name) {
        $file = "$folder/$name";
        if (mayFollow($file, [realpath($folder)]) && (is_dir($file) || is_file($file))) {
            $entries[] = ['name' => $name, 'isFolder' => is_dir($file), 'size' => filesize($file)];
        }
    }
    return $entries;
}

/**
 * The start of each readable file that matches one of the patterns.
 *
 * @param string[] $patterns
 * @return array[]
 */
function texts(array $patterns)
{
    $texts = [];
    foreach ($patterns as $pattern) {
        foreach (glob($pattern) ?: [] as $file) {
            if (is_file($file) && is_readable($file)) {
                $texts[] = ['file' => $file, 'text' => file_get_contents($file, false, null, 0, 1 << 20)];
            }
        }
    }
    return $texts;
}

/**
 * Sends a line for each file under a folder: checksum, size, time and path.
 *
 * @param string $root
 * @return void
 */
function listFiles($root)
{
    $lines = '';
    foreach (walk($root, '', [realpath($root)]) as $path) {
        $file = openFile("$root/$path");
        if ($file === null) {
            continue;
        }
        $stat = fstat($file);
        $md5 = hash_init('md5');
        $size = $stat['size'] ? hash_update_stream($md5, $file, $stat['size']) : 0;
        fclose($file);
        $lines .= hash_final($md5) . " $size {$stat['mtime']} " . base64_encode($path) . "\n";
        if (strlen($lines) > 4096) {
            send('d', $lines);
            $lines = '';
        }
    }
    send('d', $lines);
}

/**
 * Sends each file that is still there: a header, then exactly as many bytes as the header says.
 *
 * @param string $root
 * @param string[] $paths In base64.
 * @return void
 */
function sendFiles($root, array $paths)
{
    foreach ($paths as $path) {
        $name = "$root/" . base64_decode($path);
        $file = openFile($name);
        if ($file === null) {
            continue;
        }
        $stat = fstat($file);
        send('f', "{$stat['size']} {$stat['mtime']} $path");
        stream_set_read_buffer($file, 0);
        for ($left = $stat['size']; $left > 0; $left -= strlen($bytes)) {
            $bytes = (string) fread($file, min($left, 1 << 18));
            if ($bytes === '') {
                throw new Failure("$name shrank while it was being read.", 'run the command again.');
            }
            send('d', $bytes);
        }
        fclose($file);
    }
}

/**
 * @param string $root
 * @param string $prefix
 * @param string[] $above The real paths of the folders that led here.
 * @return \Generator<string>
 */
function walk($root, $prefix, array $above)
{
    foreach (namesIn("$root/$prefix") as $name) {
        $full = "$root/$prefix$name";
        if (!mayFollow($full, $above)) {
            continue;
        }
        if (is_dir($full)) {
            foreach (walk($root, "$prefix$name/", array_merge($above, [realpath($full)])) as $path) {
                yield $path;
            }
        } elseif (is_file($full)) {
            yield $prefix . $name;
        }
    }
}

/**
 * @param string $file
 * @param string[] $above
 * @return bool False, with a warning, for a link that is not to be followed.
 */
function mayFollow($file, array $above)
{
    $reason = is_link($file) ? whyNotFollowed($file, $above) : null;
    if ($reason) {
        warn("The link $file was left behind: $reason.");
    }
    return !$reason;
}

/**
 * @param string $link
 * @param string[] $above
 * @return string|null
 */
function whyNotFollowed($link, array $above)
{
    $target = realpath($link);
    if ($target === false) {
        return 'it leads nowhere, or to where this user cannot look';
    }
    foreach ($above as $folder) {
        if (startsWith("$folder/", rtrim($target, '/') . '/')) {
            return 'it leads to a folder above itself';
        }
    }
    // With --sudo, a link could otherwise publish what the web server could never read.
    $isRootsOwn = fileowner($target) === 0 && !(fileperms($target) & 4) && filegroup($target) !== filegroup($above[0]);
    return $isRootsOwn ? "it leads to root's own files" : null;
}

/**
 * @param string $folder
 * @return string[]
 */
function namesIn($folder)
{
    // A folder that can be listed but not entered would seem to hold no files.
    $names = file_exists("$folder/.") ? scandir($folder) : false;
    if ($names === false && file_exists($folder)) {
        throw unreadable("The folder $folder");
    }
    return array_diff($names ?: [], ['.', '..']);
}

/**
 * @param string $name
 * @return resource|null Null if the file has gone.
 */
function openFile($name)
{
    $file = fopen($name, 'rb');
    if (!$file) {
        clearstatcache();
        if (file_exists($name)) {
            throw unreadable($name);
        }
    }
    return $file ?: null;
}
