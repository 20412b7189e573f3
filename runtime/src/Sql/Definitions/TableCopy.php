<?php

declare(strict_types=1);

namespace Mayfly\Sql\Definitions;

use Mayfly\Sql\Query\Call;
use Mayfly\Sql\Query\Compilation;
use Mayfly\Sql\Query\Convert;
use Mayfly\Sql\Query\Expr;
use Mayfly\Sql\Query\Keys;
use Mayfly\Sql\Query\Scope;
use Mayfly\Sql\Query\Source;
use Mayfly\Sql\Query\StoredOrder;
use Mayfly\Sql\Query\Tables;
use Mayfly\Sql\Schema\Column;
use Mayfly\Sql\Schema\SqliteSchema;
use Mayfly\Sql\Schema\Table;
use Mayfly\Sql\SqlError;
use Mayfly\Sql\Syntax\Quoting;
use Mayfly\Sql\Syntax\TableName;
use Mayfly\Sql\Types\Family;
use Mayfly\Sql\Writes\ColumnValues;
use Mayfly\Sql\Writes\TableWriter;

/** Copies a table's rows into one of a new definition, which takes its place. */
final class TableCopy
{
    public const SPARE_NAME = '_wp_sqlite_next_table';

    private readonly SqliteSchema $schema;

    /** @param Table $new a draft of $old */
    public function __construct(
        private readonly Table $old,
        private readonly Table $new,
        private readonly Compilation $compilation,
    ) {
        $this->schema = new SqliteSchema($compilation->sqlite);
    }

    public function isNeeded(): bool
    {
        $sources = array_column($this->new->columns, 'source');
        return $sources !== $this->old->columns || array_filter($this->new->columns, self::isConverted(...)) !== []
            || !$this->schema->isAsDefined($this->new);
    }

    /** The new table has no indexes yet but its primary key. */
    public function run(): void
    {
        if (!$this->schema->hasOnlyWhatIsRecorded($this->old)) {
            throw SqlError::unsupported("altering '{$this->old->name}', which was made or changed in SQLite directly");
        }
        $sqlite = $this->compilation->sqlite;
        $lastId = $this->schema->lastId($this->old);
        $spare = "{$this->new->schema()}." . self::SPARE_NAME;
        $this->schema->createBare($this->new, self::SPARE_NAME);
        $source = Tables::stored($this->old, 'old', $this->compilation);
        $writer = new TableWriter($this->new, $this->compilation);
        $values = [];
        foreach (array_keys($this->new->columns) as $place) {
            $values[] = $this->valueOf($place, $source->sources['old'], $writer);
        }
        // A new AUTO_INCREMENT column numbers the rows in this order.
        $byKey = StoredOrder::of(new TableName($this->old->name, alias: 'old'), null, $this->compilation);
        $order = Keys::orderBy($byKey, new Scope($this->compilation, $source))
            ?: "{$source->sources['old']->alias}._rowid_";
        $sqlite->run("INSERT INTO $spare SELECT " . implode(', ', $values) . " FROM $source->sql ORDER BY $order");
        $sqlite->run("DROP TABLE {$this->old->sqlName()}");
        $sqlite->run("ALTER TABLE $spare RENAME TO " . Quoting::name($this->new->name));
        $this->schema->setLastId($this->new, $lastId);
    }

    /** Whether its values may change on the way. */
    public static function isConverted(Column $column): bool
    {
        $old = $column->source;
        return $old === null || $old->type->text() !== $column->type->text() || $old->collation !== $column->collation
            || ($old->isNullable && !$column->isNullable) || (!$old->isAutoIncrement && $column->isAutoIncrement);
    }

    private function valueOf(int $place, Source $source, TableWriter $writer): string
    {
        $column = $this->new->columns[$place];
        $stored = "$source->alias.{$column->source?->quotedName}";
        if (!self::isConverted($column)) {
            return $stored;
        }
        // The driver did not keep values within their columns' sizes, and a change that narrows nothing cuts nothing.
        return $column->source !== null && Widening::keepsValues($column->source, $column)
            ? "coalesce($stored, {$this->converted($place, $source, $writer)})"
            : $this->converted($place, $source, $writer);
    }

    private function converted(int $place, Source $source, TableWriter $writer): string
    {
        $column = $this->new->columns[$place];
        $old =
            $column->source === null ? null : $source->fields[(int) $this->old->placeOf($column->source->name)]->expr;
        $convert = static function (mixed $value) use ($writer, $place, $column, $old): float|string|null {
            $stored = match (true) {
                $column->generation !== null => $column->isNullable ? null : ColumnValues::implicit($column),
                $old !== null => self::fitted(Expr::constant($value, $old->type), $place, $writer),
                default => $column->isAutoIncrement ? null : $writer->withDefaults([])[$place],
            };
            return is_int($stored) ? "$stored" : $stored;
        };
        $isVolatile = $old === null && $column->hasDefaultExpression;
        $sql = $this->compilation->sqlite->callback($old === null ? 'NULL' : Call::pass($old), $convert, $isVolatile);
        return "CAST($sql AS {$column->storage()})";
    }

    /** Unlike a value that is given, one that no longer fits counts as truncated, and a text is not rounded. */
    private static function fitted(Expr $value, int $place, TableWriter $writer): int|float|string|null
    {
        $column = $writer->table->columns[$place];
        $takesNull = $column->isNullable || $column->isAutoIncrement || $column->type->name === 'timestamp';
        if ($value->isNull() && !$takesNull) {
            $writer->values->truncated($column);
            if ($column->type->name === 'enum') {
                return '';
            }
        }
        $isAlike = in_array($column->type->name, ['char', 'varchar'], true)
            && $column->type->name === $column->source?->type->name
            && $column->collation === $column->source?->collation;
        if ($isAlike && mb_strlen(rtrim("$value->value", ' '), 'UTF-8') > $column->type->capacity()) {
            $writer->values->truncated($column);
            $value = Expr::constant(mb_substr("$value->value", 0, $column->type->capacity(), 'UTF-8'), $value->type);
        }
        $isToInteger = $column->type->family === Family::Integer && Convert::isOnlyText($value->type);
        if ($isToInteger && $value->value !== null && !preg_match('/^\s*[+-]?\d+\s*\z/', (string) $value->value)) {
            $writer->values->complain(1292, "Truncated incorrect INTEGER value: '$value->value'");
            $value = Convert::int($value);
        }
        return $writer->stored($place, $value);
    }
}
