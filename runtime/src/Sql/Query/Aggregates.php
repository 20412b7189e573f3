<?php

declare(strict_types=1);

namespace Mayfly\Sql\Query;

use Mayfly\Sql\Functions\Registry;
use Mayfly\Sql\Json\JsonCalls;
use Mayfly\Sql\SqlError;
use Mayfly\Sql\Sqlite;
use Mayfly\Sql\Syntax\Node;
use Mayfly\Sql\Syntax\Op;
use Mayfly\Sql\Syntax\Ordering;
use Mayfly\Sql\Types\Decimal;
use Mayfly\Sql\Types\Kind;
use Mayfly\Sql\Types\Type;

/** Functions of a group of rows, or of a window. */
final class Aggregates
{
    /** For each: whether it is of a sample, and whether its root is taken. */
    private const SPREADS = [
        'VARIANCE' => [0, 0], 'VAR_POP' => [0, 0], 'VAR_SAMP' => [1, 0], 'STD' => [0, 1], 'STDDEV' => [0, 1],
        'STDDEV_POP' => [0, 1], 'STDDEV_SAMP' => [1, 1],
    ];
    private const BITS = ['BIT_AND' => '&', 'BIT_OR' => '|', 'BIT_XOR' => '^'];
    private const OTHERS = ['COUNT', 'SUM', 'AVG', 'MIN', 'MAX', 'GROUP_CONCAT', 'JSON_ARRAYAGG', 'JSON_OBJECTAGG'];

    public static function has(string $name): bool
    {
        return in_array($name, self::OTHERS, true) || isset(self::SPREADS[$name]) || isset(self::BITS[$name]);
    }

    public static function compile(Node $node, Scope $scope): Expr
    {
        $owner = $node->window === null ? $scope->ownerOf($node) : $scope;
        if ($owner !== $scope && $owner->allowsAggregates) {
            // SQLite takes an outer query's aggregate only in a select list.
            $result = self::compile($node, $owner);
            return new Expr("(SELECT {$result->sql()})", $result->type);
        }
        if (!$scope->allowsAggregates) {
            throw new SqlError(1111, 'Invalid use of group function');
        }
        if ($node->window !== null) {
            return Windows::compile($node, $node->window, $scope);
        }
        $result = self::ofGroup($node, $scope->ofRows());
        $scope->aggregates[] = $result->sql();
        return $scope->inner?->add($result) ?? $result;
    }

    private static function ofGroup(Node $node, Scope $rows): Expr
    {
        $name = $node->text;
        $values = $rows->compileAll($node->arguments);
        if ($name === 'COUNT' && ($node->isDistinct || count($values) < 2)) {
            return self::count($values, $node->isDistinct, $rows);
        }
        if ($name === 'GROUP_CONCAT' && $values !== []) {
            return self::concatenation($node, $values, $node->qualifier ?? ',', $rows);
        }
        if (str_starts_with($name, 'JSON_')) {
            $join = static fn (Expr $text, string $comma): Expr => self::concatenation($node, [$text], $comma, $rows);
            return JsonCalls::aggregate($name, $values, $join);
        }
        if (count($values) !== 1) {
            throw SqlError::argumentCount($name);
        }
        $value = $values[0];
        if (isset(self::BITS[$name])) {
            $arguments = Sqlite::literal(self::BITS[$name]) . ', ' . Call::pass(Convert::bits($value));
            $bits = Registry::aggregateName('bits') . "($arguments)";
            $none = $name === 'BIT_AND' ? '-1' : '0';
            return Convert::unsigned(new Expr("CAST(coalesce($bits, $none) AS INTEGER)", Type::int()));
        }
        return match ($name) {
            'MIN', 'MAX' => new Expr(
                Keys::uncollated("$name(" . Keys::candidate($value, $rows) . ')'),
                $value->type->picked(),
            ),
            'SUM' => self::sum(Convert::number($value), $node->isDistinct),
            'AVG' => self::average(Convert::number($value), $node->isDistinct, $rows),
            default => self::spread(
                Convert::number($value),
                ...self::SPREADS[$name] ?? throw SqlError::unsupported("$name()"),
            ),
        };
    }

    /** @param list<Expr> $values */
    private static function count(array $values, bool $isDistinct, Scope $rows): Expr
    {
        $counted = $isDistinct
            ? 'DISTINCT ' . self::identity($values, $rows)
            : ($values === [] ? '*' : $values[0]->sql());
        return new Expr("count($counted)", Type::int(15));
    }

    /**
     * One value that is the same where all of these are, and NULL where any is.
     *
     * @param list<Expr> $values
     */
    private static function identity(array $values, Scope $rows): string
    {
        $keys = array_map(static fn (Expr $value): string => Keys::sort($value, $rows), $values);
        if (count($keys) === 1) {
            return $keys[0];
        }
        $part = static fn (Expr $value, string $key): string
            => 'nullif(quote(' . ($value->type->kind === Kind::Text ? "CAST($key AS BLOB)" : $key) . "), 'NULL')";
        return implode(" || ',' || ", array_map($part, $values, $keys));
    }

    private static function sum(Expr $number, bool $isDistinct): Expr
    {
        $type = $number->type;
        $distinct = $isDistinct ? 'DISTINCT ' : '';
        if ($type->kind === Kind::Double) {
            // Since 3.43 SQLite's sum() corrects its rounding errors, and so differs from MySQL's.
            return new Expr(
                Registry::aggregateName('doubles') . "($distinct{$number->sql()})",
                Type::double($type->scale),
            );
        }
        if ($type->kind === Kind::Int && $type->digits < Type::BIGINT_DIGITS) {
            return new Expr("CAST(sum($distinct{$number->sql()}) AS TEXT)", Type::decimal(0));
        }
        $decimal = $isDistinct ? Convert::rounded($number) : Convert::decimal($number);
        return new Expr(
            Registry::aggregateName('decimals') . "($distinct{$decimal->sql()})",
            Type::decimal($type->scale),
        );
    }

    private static function average(Expr $number, bool $isDistinct, Scope $rows): Expr
    {
        [$sum, $count] = [self::sum($number, $isDistinct), self::count([$number], $isDistinct, $rows)];
        $average = Arithmetic::binary('/', $sum, $count);
        // Where a double is wanted, MariaDB divides doubles. With GROUP BY it has mostly stored the decimal by then.
        if ($rows->hasGroupBy || $average->type->kind === Kind::Double) {
            return $average;
        }
        $asDouble = Arithmetic::binary('/', Convert::double($sum), $count);
        return new Expr($average->sql(), $average->type, asNumber: $asDouble);
    }

    private static function spread(Expr $number, int $isOfSample, int $isRoot): Expr
    {
        $sql = Registry::aggregateName('spread') . "($isOfSample, $isRoot, " . Convert::double($number)->sql() . ')';
        return new Expr($sql, Type::double($number->type->scale + Decimal::DIVISION_DIGITS));
    }

    /** @param list<Expr> $values */
    private static function concatenation(Node $node, array $values, string $separator, Scope $rows): Expr
    {
        $text = Calls::concat(...$values);
        [$keys, $directions] = [[], ''];
        foreach ($node->order as $term) {
            $position = Keys::positionOf($term->node);
            $value = $position === null
                ? $rows->compile($term->node)
                : $values[$position - 1] ?? throw SqlError::unknownColumn("$position", 'order clause');
            $isInt =
                $value->type->kind === Kind::Int || $value->type->kind === Kind::Time || $value->type->hasMembers();
            $keys[] = $isInt ? 'CAST(' . Keys::sort($value, $rows) . ' AS TEXT)' : Keys::sort($value, $rows);
            $directions .= ($isInt ? 'i' : 'v') . ($term->isDescending ? '-' : '+');
        }
        if ($node->isDistinct && $keys === []) {
            // MySQL finds the distinct values with a tree, and so gives them in order.
            $order = array_map(static fn (Node $argument): Ordering => new Ordering($argument), $node->arguments);
            $ordered = new Node(
                Op::Call,
                $node->text,
                $node->arguments,
                isDistinct: true,
                order: $order,
                limit: $node->limit,
            );
            return self::concatenation($ordered, $values, $separator, $rows);
        }
        $longest = (int) $rows->session->variables->read('group_concat_max_len')->value;
        $settings = implode(' ', [
            $longest,
            $node->limit->offset ?? 0,
            $node->limit->count ?? PHP_INT_MAX,
            $directions,
        ]);
        $identity = $node->isDistinct ? 'quote(CAST(' . self::identity($values, $rows) . ' AS BLOB))' : 'NULL';
        $arguments = [Sqlite::literal($settings), Sqlite::literal($separator), $text->sql(), $identity, ...$keys];
        return new Expr(Registry::aggregateName('texts') . '(' . implode(', ', $arguments) . ')', $text->type);
    }
}
