<?php

declare(strict_types=1);

namespace Mayfly\Sql\Query;

use Mayfly\Sql\SqlError;
use Mayfly\Sql\Syntax\Node;
use Mayfly\Sql\Syntax\Op;
use Mayfly\Sql\Types\Type;

/** AND, OR, IS, and the comparisons that may be of rows. */
final class Conditions
{
    /** SQLite refuses a tree deeper than 1,000, and each AND or OR in a chain is a level. */
    private const LONGEST_CHAIN = 100;

    /** The SQL of a WHERE or an ON. */
    public static function where(Node $node, Scope $scope): string
    {
        $scope->clause = $scope->clause === 'on clause' ? $scope->clause : 'where clause';
        $node = self::withoutDoubleNegation($node);
        if ($node->op === Op::Logic && $node->text !== 'XOR') {
            $terms = array_map(static fn (Node $term): string => self::where($term, $scope), $node->arguments);
            return self::chain($node->text, $terms);
        }
        if ($node->op !== Op::Is || $node->text !== 'NULL') {
            $sql = Convert::truth($scope->compile($node));
            $eachRow = count($scope->relation->sources) > 1 ? Variables::forEachRow($sql, $scope) : null;
            if ($eachRow !== null) {
                return "CASE WHEN $eachRow THEN $sql END";
            }
            return $scope->compilation->joinsWithoutIndex ? PlannerHints::hinted($sql, $node, $scope->relation) : $sql;
        }
        // Here, MySQL takes a zero date for NULL in a column that cannot hold a real one.
        $expr = $scope->compile($node->arguments[0]);
        $isDate = in_array($expr->column?->type->name, ['date', 'datetime'], true) && !$expr->column?->isNullable;
        return $isDate && !$scope->isOfOuterJoin
            ? "({$expr->sql()} IS NULL OR {$expr->sql()} = " . Convert::to(Expr::int(0), $expr->type)->sql() . ')'
            : self::is('NULL', $expr)->sql();
    }

    /** @param list<Expr> $terms */
    public static function logic(string $operator, array $terms): Expr
    {
        $truths = array_map(Convert::truth(...), $terms);
        // SQLite would make a 0 of it too, and in ORDER BY take that for a column's number.
        if ($operator === 'AND' && in_array('0', $truths, true)) {
            return Expr::constant(0, Type::boolean());
        }
        return $operator === 'XOR'
            ? Expr::boolean("(NOT $truths[0]) <> (NOT $truths[1])")
            : new Expr(self::chain($operator, $truths), Type::boolean());
    }

    public static function is(string $what, Expr $expr): Expr
    {
        return Expr::boolean(($what === 'NULL' ? $expr->sql() : Convert::truth($expr)) . " IS $what");
    }

    public static function comparison(Node $node, Scope $scope): Expr
    {
        [$left, $right] = $node->arguments;
        if ($left->op !== Op::Row && $right->op !== Op::Row) {
            return Comparisons::compare($node->text, $scope->compile($left), $scope->compile($right), $scope);
        }
        return self::compareRows($node->text, self::row($left, $scope), self::row($right, $scope), $scope);
    }

    /** IN with a list. */
    public static function in(Node $node, Scope $scope): Expr
    {
        [$subject, $values] = [$node->arguments[0], array_slice($node->arguments, 1)];
        if ($subject->op !== Op::Row) {
            return Comparisons::in($scope->compile($subject), $scope->compileAll($values), $scope);
        }
        $row = self::row($subject, $scope);
        $equals = static fn (Node $value): Expr => self::compareRows('=', $row, self::row($value, $scope), $scope);
        return self::logic('OR', array_map($equals, $values));
    }

    /** @return list<Expr> the values of a row, or the one value of anything else */
    public static function row(Node $node, Scope $scope): array
    {
        return match ($node->op) {
            Op::Row => $scope->compileAll($node->arguments),
            Op::Subquery => Subqueries::row($node, $scope),
            default => [$scope->compile($node)],
        };
    }

    /**
     * @param list<Expr> $left
     * @param list<Expr> $right
     */
    public static function compareRows(string $operator, array $left, array $right, Scope $scope): Expr
    {
        if (count($left) !== count($right)) {
            throw new SqlError(1241, 'Operand should contain ' . count($left) . ' column(s)');
        }
        $pair = static fn (string $by, int $at): Expr => Comparisons::compare($by, $left[$at], $right[$at], $scope);
        if (in_array($operator, ['=', '<=>', '<>'], true)) {
            $pairs = array_map(static fn (int $at): Expr => $pair($operator, $at), array_keys($left));
            return self::logic($operator === '<>' ? 'OR' : 'AND', $pairs);
        }
        $result = $pair($operator, count($left) - 1);
        for ($at = count($left) - 2; $at >= 0; $at--) {
            $result = self::logic('OR', [$pair($operator[0], $at), self::logic('AND', [$pair('=', $at), $result])]);
        }
        return $result;
    }

    /** MySQL moves NOT inwards, and so may come upon an IS NULL. */
    private static function withoutDoubleNegation(Node $node): Node
    {
        if ($node->op !== Op::Not) {
            return $node;
        }
        $inner = $node->arguments[0];
        if ($inner->op === Op::Not) {
            return self::withoutDoubleNegation($inner->arguments[0]);
        }
        if ($inner->op !== Op::Logic || $inner->text === 'XOR') {
            return $node;
        }
        $negate = static fn (Node $term): Node => new Node(Op::Not, '', [$term]);
        return new Node(Op::Logic, $inner->text === 'AND' ? 'OR' : 'AND', array_map($negate, $inner->arguments));
    }

    /** @param list<string> $terms */
    private static function chain(string $operator, array $terms): string
    {
        if (count($terms) > self::LONGEST_CHAIN) {
            $chains = [];
            foreach (array_chunk($terms, self::LONGEST_CHAIN) as $some) {
                $chains[] = self::chain($operator, $some);
            }
            return self::chain($operator, $chains);
        }
        return '(' . implode(" $operator ", $terms) . ')';
    }
}
