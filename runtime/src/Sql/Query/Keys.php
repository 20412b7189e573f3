<?php

declare(strict_types=1);

namespace Mayfly\Sql\Query;

use Mayfly\Sql\Functions\Registry;
use Mayfly\Sql\SqlError;
use Mayfly\Sql\Syntax\Limit;
use Mayfly\Sql\Syntax\Node;
use Mayfly\Sql\Syntax\Op;
use Mayfly\Sql\Syntax\Ordering;
use Mayfly\Sql\Types\Collation;
use Mayfly\Sql\Types\Family;
use Mayfly\Sql\Types\Form;
use Mayfly\Sql\Types\Kind;
use Mayfly\Sql\Types\Type;

/** SQL that SQLite sorts, groups and tells apart as MySQL does the expression. */
final class Keys
{
    private const FEW_ROWS = 200;

    /** For ORDER BY and GROUP BY. It is worked out once for each row. */
    public static function sort(Expr $expr, Scope $scope): string
    {
        $type = $expr->type;
        return match (true) {
            $type->hasMembers() => Convert::memberNumber($expr)->sql(),
            $type->kind === Kind::Text => self::text($expr, self::orderOf($expr, $scope)),
            $type->kind === Kind::Time => Call::of('microsecondsOf', [$expr], Type::int())->sql(),
            $type->kind === Kind::Decimal && $type->form !== Form::Real => self::decimal($expr),
            default => $expr->sql(),
        };
    }

    public static function text(Expr $expr, Collation $collation): string
    {
        if (!$collation->isBinary()) {
            return Call::of('sortKey', [$collation, Convert::text($expr)], Type::text())->sql();
        }
        if ($expr->column?->type->family === Family::Binary) {
            return $expr->sql();
        }
        $bytes = Convert::bytes($expr);
        return $bytes->isConstant() ? $bytes->sql() : "CAST({$bytes->sql()} AS BLOB)";
    }

    public static function decimal(Expr $expr): string
    {
        return Call::of('decimalKey', [Convert::rounded($expr)], Type::text())->sql();
    }

    /** The value itself, with a collation of SQLite's: for DISTINCT, which gives a value back. */
    public static function collated(Expr $expr, Scope $scope): string
    {
        $type = $expr->type;
        if ($type->kind === Kind::Text) {
            $collation = self::orderOf($expr, $scope);
            return match (true) {
                $collation->isBinary() => self::text($expr, $collation),
                default => "{$expr->sql()} COLLATE " . Registry::collationName($collation->name),
            };
        }
        return match (true) {
            $type->kind === Kind::Time => "{$expr->sql()} COLLATE " . Registry::collationName('time'),
            $type->kind === Kind::Decimal && $type->form !== Form::Real
                => Convert::rounded($expr)->sql() . ' COLLATE ' . Registry::collationName('decimal'),
            default => $expr->sql(),
        };
    }

    /** The same for an argument of min() or max(), where a decimal keeps the digits that it has. */
    public static function candidate(Expr $expr, Scope $scope): string
    {
        return $expr->type->kind === Kind::Decimal && $expr->type->form !== Form::Real
            ? "{$expr->sql()} COLLATE " . Registry::collationName('decimal')
            : self::collated($expr, $scope);
    }

    /** For SQL with a COLLATE within it, which SQLite would pass on to all that is made of its result. */
    public static function uncollated(string $sql): string
    {
        return str_contains($sql, ' COLLATE ') ? "($sql COLLATE BINARY)" : $sql;
    }

    /** SQL for a text, to be compared with a column of plain texts by that column's index. */
    public static function plain(Expr $text, Collation $collation): string
    {
        $spelling = Call::of('plainSpelling', [$collation, $text], Type::text())->sql();
        return "$spelling COLLATE " . ($collation->ignoresCase ? 'NOCASE' : 'BINARY');
    }

    /**
     * @param list<Field> $fields
     * @return list<string> the select list of a SELECT DISTINCT
     */
    public static function distinct(array $fields, Scope $scope): array
    {
        $column = static fn (Expr $expr): string => match (true) {
            $scope->compilation->spellings->isPlain($expr) => $expr->sql(),
            $expr->type->kind === Kind::Double && $expr->type->scale < Type::FLOATING && $expr->column === null
                => Call::of('roundDouble', [$expr, $expr->type->scale], $expr->type)->sql(),
            default => self::collated($expr, $scope),
        };
        return array_map($column, array_column($fields, 'expr'));
    }

    /** @param list<Ordering> $order */
    public static function orderBy(array $order, Scope $scope, ?Limit $limit = null): string
    {
        // To find the first few, SQLite compares most rows just once, which costs less than a text's whole key.
        $wantsFew = $limit !== null && $limit->count <= self::FEW_ROWS - $limit->offset;
        $scope->clause = 'order clause';
        $terms = [];
        foreach ($order as $term) {
            $node = $term->node;
            $alias = $node->op === Op::Column && $node->qualifier === null ? $scope->alias($node->text) : null;
            $expr = $alias ?? self::atPosition($node, $scope) ?? $scope->compile($node);
            // SQLite would take a constant for a column's number.
            if (!$expr->isConstant()) {
                $isText = $expr->type->kind === Kind::Text && !$expr->type->hasMembers();
                $key = $wantsFew && $isText ? self::collated($expr, $scope) : self::sort($expr, $scope);
                $terms[] = $key . ($term->isDescending ? ' DESC' : '');
            }
        }
        return implode(', ', $terms);
    }

    /** The item of the select list that a term such as the 2 in ORDER BY 2 stands for. */
    public static function atPosition(Node $node, Scope $scope): ?Expr
    {
        $position = self::positionOf($node);
        if ($position === null) {
            return null;
        }
        return $scope->aliases[$position - 1]->expr ?? throw SqlError::unknownColumn("$position", $scope->clause);
    }

    /** TRUE is 1 here too, and so are NOT FALSE and - -1. */
    public static function positionOf(Node $node): ?int
    {
        $operand = $node->arguments[0] ?? null;
        if ($node->op === Op::Not && $operand !== null && $operand->op === Op::Boolean) {
            return (int) ($operand->text !== 'TRUE');
        }
        if ($node->op === Op::Unary && $node->text === '-' && $operand !== null) {
            $position = self::positionOf($operand);
            return $position === null ? null : -$position;
        }
        if ($node->op === Op::Boolean) {
            return (int) ($node->text === 'TRUE');
        }
        return $node->op === Op::Number && ctype_digit($node->text) ? (int) $node->text : null;
    }

    private static function orderOf(Expr $text, Scope $scope): Collation
    {
        $collation = $scope->collationOf($text);
        return $text->type->coercibility === Type::MIXED ? Collation::named("{$collation->charset}_bin") : $collation;
    }
}
