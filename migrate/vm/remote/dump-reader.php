<?php

// Written for PHP 5.6: see channel.php.

namespace Mayfly\Remote;

/** Reads the rows out of mysqldump's output as it passes. It shares nothing with the converter, which it checks. */
class DumpReader
{
    const NAME = '`((?:[^`]|``)+)`';

    /** @var callable */
    private $onTable;
    /** @var callable */
    private $onRow;
    /** @var string */
    private $pending = '';
    /** @var string|null A CREATE TABLE that has not ended yet. */
    private $create;
    /** @var array{0: string, 1: string[]}|null The table and columns of an INSERT that has not ended yet. */
    private $insert;
    /** @var bool */
    private $inTrigger = false;

    /**
     * @param callable $onTable Takes a table's name and its CREATE TABLE.
     * @param callable $onRow Takes a table's name and a row, by column.
     */
    public function __construct(callable $onTable, callable $onRow)
    {
        $this->onTable = $onTable;
        $this->onRow = $onRow;
    }

    /**
     * @param string $name As it stands between backticks.
     * @return string
     */
    public static function unquote($name)
    {
        return str_replace('``', '`', $name);
    }

    /**
     * @param string $bytes
     * @return void
     */
    public function __invoke($bytes)
    {
        $this->pending .= $bytes;
        if (strpos($bytes, "\n") === false) {
            return;
        }
        $lines = explode("\n", $this->pending);
        $this->pending = array_pop($lines);
        foreach ($lines as $line) {
            $this->readLine($line);
        }
    }

    /**
     * @param string $line
     * @return void
     */
    private function readLine($line)
    {
        if ($this->insert) {
            $this->readRows($line);
        } elseif ($this->create !== null) {
            $this->readCreate($line);
        } elseif (startsWith($line, 'DELIMITER ')) {
            $this->inTrigger = $line !== 'DELIMITER ;';
        } elseif (!$this->inTrigger && startsWith($line, 'CREATE TABLE `')) {
            $this->readCreate($line);
        } elseif (!$this->inTrigger && preg_match('/^INSERT +(?:IGNORE )?INTO `/', $line)) {
            $end = strpos($line, '`) VALUES') + strlen('`) VALUES');
            preg_match_all('/' . self::NAME . '/', substr($line, 0, $end), $match);
            $names = array_map([__CLASS__, 'unquote'], $match[1]);
            $this->insert = [array_shift($names), $names];
            $this->readRows((string) substr($line, $end));
        }
    }

    /**
     * @param string $line
     * @return void
     */
    private function readCreate($line)
    {
        $this->create .= "$line\n";
        if (substr($line, -1) === ';') {
            preg_match('/' . self::NAME . '/', $this->create, $match);
            call_user_func($this->onTable, self::unquote($match[1]), $this->create);
            $this->create = null;
        }
    }

    /**
     * A regular expression would overflow an old PHP's stack on a long value. So escaped backslashes and quotes are
     * swapped for two bytes that mysqldump never leaves bare, after which every quote begins or ends a string.
     *
     * @param string $line
     * @return void
     */
    private function readRows($line)
    {
        static $escapes = [
            "\r" => '\\', "\0" => "'", '\\0' => "\0", '\\n' => "\n", '\\r' => "\r", '\\"' => '"', '\\Z' => "\x1a",
        ];
        list($table, $columns) = $this->insert;
        if (substr($line, -1) === ';') {
            $this->insert = null;
        }
        $pieces = explode("'", str_replace(['\\\\', "\\'"], ["\r", "\0"], $line));
        $outline = $pieces[0];
        for ($index = 2, $count = count($pieces); $index < $count; $index += 2) {
            $outline .= "'" . $pieces[$index];
        }
        $outline = trim($outline, ' (),;');
        $onRow = $this->onRow;
        $string = -1;
        foreach ($outline === '' ? [] : explode('),(', $outline) as $tuple) {
            $row = [];
            foreach (explode(',', $tuple) as $index => $cell) {
                if (substr($cell, -1) === "'") {
                    $cell = $pieces[$string += 2];
                    $cell = strpbrk($cell, "\\\r\0") === false ? $cell : strtr($cell, $escapes);
                } elseif ($cell === 'NULL') {
                    $cell = null;
                } elseif (startsWith($cell, '0x')) {
                    $cell = hex2bin((string) substr($cell, 2));
                }
                $row[$columns[$index]] = $cell;
            }
            $onRow($table, $row);
        }
    }
}
