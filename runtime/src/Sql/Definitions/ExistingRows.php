<?php

declare(strict_types=1);

namespace Mayfly\Sql\Definitions;

use Mayfly\Sql\Query\Compilation;
use Mayfly\Sql\Schema\Column;
use Mayfly\Sql\Schema\ForeignKey;
use Mayfly\Sql\Schema\Index;
use Mayfly\Sql\Schema\IndexPart;
use Mayfly\Sql\Schema\Table;
use Mayfly\Sql\Syntax\Quoting;
use Mayfly\Sql\Writes\TableWriter;
use Mayfly\Sql\Writes\UniqueKeys;

/** Brings the rows that a table had before ALTER TABLE under the rules that it has been given. */
final class ExistingRows
{
    public function __construct(
        private readonly Table $old,
        private readonly Table $new,
        private readonly Compilation $compilation,
    ) {
    }

    /** Fills the generated columns, if a change may have touched them. */
    public function generate(): void
    {
        $isChanged = static fn (Column $column): bool => TableCopy::isConverted($column)
            || $column->generation !== $column->source?->generation;
        if (
            array_filter(array_column($this->new->columns, 'generation')) === []
            || array_filter($this->new->columns, $isChanged) === []
        ) {
            return;
        }
        $writer = new TableWriter($this->new, $this->compilation);
        foreach ($this->compilation->sqlite->rows("SELECT _rowid_ FROM {$this->new->sqlName()}") as [$rowid]) {
            $row = $writer->read($rowid) ?? [];
            $writer->overwrite($rowid, $row, $writer->withGenerated($row));
        }
    }

    /** Fills the new columns whose default is an expression, which may read the row. */
    public function fillDefaults(): void
    {
        $isFilled = static fn (Column $column): bool
            => $column->source === null && $column->hasDefaultExpression && !$column->defaultsToNow();
        $places = array_keys(array_filter($this->new->columns, $isFilled));
        if ($places === []) {
            return;
        }
        $writer = new TableWriter($this->new, $this->compilation);
        foreach ($this->compilation->sqlite->rows("SELECT _rowid_ FROM {$this->new->sqlName()}") as [$rowid]) {
            $row = $filled = $writer->read($rowid) ?? [];
            foreach ($places as $place) {
                $filled[$place] = $writer->defaultOf($place, $filled);
            }
            $writer->overwrite($rowid, $row, array_values($filled));
        }
    }

    /** Only what is new is checked, so that duplicates from before Mayfly's rules do not stop other changes. */
    public function check(): void
    {
        [$before, $after] = [$this->old->constraints(), $this->new->constraints()];
        $session = $this->compilation->session;
        $table = Quoting::name($this->new->name);
        foreach ($after->uniqueKeys() as $key) {
            $entry = $this->isAsItWas($key) ? null : $this->duplicateUnder($key);
            if ($entry !== null) {
                throw UniqueKeys::error($entry, $key);
            }
        }
        foreach ($after->checks as $check) {
            $isNew = $check->isEnforced && !in_array($check, $before->checks);
            if (
                $isNew
                && $this->compilation->firstValue("SELECT 1 FROM $table WHERE ($check->expression) IS FALSE LIMIT 1")
            ) {
                throw $check->error($this->new, $session);
            }
        }
        foreach ($session->variables->get('foreign_key_checks') ? $after->foreignKeys : [] as $key) {
            if (!in_array($key->name, array_column($before->foreignKeys, 'name'), true) && $this->hasOrphan($key)) {
                throw $key->error(1452, $this->new, $session);
            }
        }
    }

    private function isAsItWas(Index $key): bool
    {
        $parts = [];
        foreach ($key->parts as $part) {
            $column = $this->new->column($part->column);
            $source = $column?->source;
            if ($column === null || $source === null || $source->collation !== $column->collation) {
                return false;
            }
            $isNarrower = $column->type->capacity() < $source->type->capacity();
            if ($isNarrower || ($source->isNullable && !$column->isNullable)) {
                return false;
            }
            $parts[] = new IndexPart($source->name, $part->length, $part->isDescending);
        }
        return in_array($parts, array_column($this->old->constraints()->uniqueKeys(), 'parts'));
    }

    private function duplicateUnder(Index $key): ?string
    {
        $value = static fn (IndexPart $part): string => $part->length === null
            ? Quoting::name($part->column)
            : 'LEFT(' . Quoting::name($part->column) . ", $part->length)";
        $values = implode(', ', array_map($value, $key->parts));
        return $this->compilation->firstValue(
            "SELECT CONCAT_WS('-', $values) FROM " . Quoting::name($this->new->name) . ' WHERE '
                . self::present($key->columns()) . " GROUP BY $values HAVING COUNT(*) > 1 LIMIT 1",
        );
    }

    private function hasOrphan(ForeignKey $key): bool
    {
        $equals = static fn (string $own, string $parents): string => 'child.' . Quoting::name($own) . ' = parent.'
            . Quoting::name($parents);
        $parent = 'SELECT 1 FROM ' . Quoting::name($key->parent) . ' parent WHERE '
            . implode(' AND ', array_map($equals, $key->columns, $key->parentColumns));
        $sql = 'SELECT 1 FROM ' . Quoting::name($this->new->name) . ' child WHERE ' . self::present($key->columns)
            . " AND NOT EXISTS ($parent) LIMIT 1";
        return $this->compilation->firstValue($sql) !== null;
    }

    /** @param list<string> $columns */
    private static function present(array $columns): string
    {
        return implode(
            ' AND ',
            array_map(static fn (string $name): string => Quoting::name($name) . ' IS NOT NULL', $columns),
        );
    }
}
