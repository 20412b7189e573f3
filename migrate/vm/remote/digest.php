<?php

// Written for PHP 5.6: see channel.php.

namespace Mayfly\Remote;

/** The digest of one table's rows, as `TableDigest` in ../../source.ts defines it. */
class Digest
{
    const MODULUS = 281474976710656;
    const SLICES = 4096;

    /** @var int */
    public $rows = 0;
    /** @var array<string, float> */
    public $sums = [];
    /** @var array<int, float> The same cells, summed by a hash of each row's first cell, to tell where rows differ. */
    public $sliceSums = [];
    /** @var array<int, int> */
    public $sliceRows = [];
    /** @var array<string, string> For each column that is not generated: integer, bit, fraction or bytes. */
    public $kinds = [];
    /** @var string|null */
    private $first;
    /** @var bool */
    private $isKeyed = false;

    /** @param string $create The table's CREATE TABLE, as the server shows it. */
    public function __construct($create)
    {
        preg_match_all('/^  ' . DumpReader::NAME . ' (\w+)(.*)$/m', $create, $columns, PREG_SET_ORDER);
        foreach ($columns as $index => $column) {
            if (preg_match("/^[^']*( GENERATED ALWAYS AS | AS \\()/", $column[3])) {
                continue;
            }
            $name = DumpReader::unquote($column[1]);
            $this->kinds[$name] = self::kindOf($column[2]);
            $this->sums[$name] = 0;
            if ($this->first === null) {
                $this->first = $name;
                $this->isKeyed = $index === 0 && $this->kinds[$name] === 'integer';
            }
        }
    }

    /**
     * @param array<string, string|null> $row With a BIT as its bytes.
     * @return void
     */
    public function add(array $row)
    {
        $key = $this->isKeyed ? self::cell($row[$this->first], 'integer') . ':' : ':';
        $slice = crc32((string) $row[$this->first]) & (self::SLICES - 1);
        if (!isset($this->sliceRows[$slice])) {
            $this->sliceRows[$slice] = $this->sliceSums[$slice] = 0;
        }
        $sliceSum = $this->sliceSums[$slice];
        foreach ($this->kinds as $name => $kind) {
            $hash = hexdec(substr(md5($key . self::cell($row[$name], $kind)), 0, 12));
            $this->sums[$name] = fmod($this->sums[$name] + $hash, self::MODULUS);
            $sliceSum = fmod($sliceSum + $hash, self::MODULUS);
        }
        $this->sliceSums[$slice] = $sliceSum;
        $this->sliceRows[$slice]++;
        $this->rows++;
    }

    /**
     * @param Digest[] $digests
     * @return int
     */
    public static function rowsIn(array $digests)
    {
        return array_sum(array_map(function (Digest $digest) {
            return $digest->rows;
        }, $digests));
    }

    /**
     * @param int $slice
     * @return array{0: int, 1: float} Its number of rows, and their sum.
     */
    public function slice($slice)
    {
        return isset($this->sliceRows[$slice]) ? [$this->sliceRows[$slice], $this->sliceSums[$slice]] : [0, 0.0];
    }

    /**
     * @param string $type
     * @return string
     */
    private static function kindOf($type)
    {
        if (preg_match('/^(tiny|small|medium|big)?int$/', $type)) {
            return 'integer';
        }
        if (in_array($type, ['decimal', 'float', 'double'], true)) {
            return 'fraction';
        }
        return $type === 'bit' ? 'bit' : 'bytes';
    }

    /**
     * @param string|null $value
     * @param string $kind
     * @return string
     */
    private static function cell($value, $kind)
    {
        if ($value === null) {
            return 'N';
        }
        switch ($kind) {
            case 'bytes':
                return "V$value";
            case 'integer':
                return 'V' . (ltrim($value, '0') ?: '0');
            case 'bit':
                return 'V' . sprintf('%u', hexdec(bin2hex($value)));
            default:
                return 'V' . pack('d', (float) $value + 0.0);
        }
    }
}
