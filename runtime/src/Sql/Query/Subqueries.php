<?php

declare(strict_types=1);

namespace Mayfly\Sql\Query;

use Mayfly\Sql\SqlError;
use Mayfly\Sql\Syntax\Node;
use Mayfly\Sql\Types\Kind;
use Mayfly\Sql\Types\Type;

/** Queries within expressions. */
final class Subqueries
{
    public static function scalar(Node $node, Scope $scope): Expr
    {
        $row = self::row($node, $scope);
        return isset($row[1]) ? throw new SqlError(1241, 'Operand should contain 1 column(s)') : $row[0];
    }

    /** @return list<Expr> */
    public static function row(Node $node, Scope $scope): array
    {
        $query = self::query($node, $scope);
        if (!$query->isSingleRow) {
            $query = $query->isGrouped ? $query->wrapped($scope->compilation) : $query->open($scope->compilation);
        }
        $row = [];
        foreach ($query->exprs() as $at => $expr) {
            if ($query->isSingleRow) {
                $sql = count($query->fields) === 1 ? $query->sql() : "SELECT c$at FROM ({$query->sql()})";
            } else {
                // SQLite would take the first row, and say nothing of the others.
                $check = Call::of('isOneRow', [new Expr('count(*)', Type::int(1))], Type::boolean())->sql();
                $sql = $query->sql(["CASE WHEN $check THEN {$expr->sql()} END"]);
            }
            $type = $expr->type->hasMembers() ? $expr->type->picked() : $expr->type;
            $row[] = new Expr(self::bracketed($sql, $scope), $type);
        }
        return $row;
    }

    public static function exists(Node $node, Scope $scope): Expr
    {
        return Expr::boolean('EXISTS ' . self::bracketed(self::query($node, $scope)->sql(), $scope));
    }

    public static function in(Node $node, Scope $scope): Expr
    {
        $subject = Conditions::row($node->arguments[0], $scope);
        $query = self::query($node, $scope)->open($scope->compilation);
        if (count($subject) !== count($query->fields)) {
            throw new SqlError(1241, 'Operand should contain ' . count($subject) . ' column(s)');
        }
        [$outer, $inner] = [[], []];
        foreach ($query->exprs() as $at => $value) {
            [$outer[], $inner[]] = self::keys($subject[$at], $value, $scope);
        }
        return Expr::boolean('(' . implode(', ', $outer) . ") IN ({$query->sql($inner)})");
    }

    /** ANY and ALL. */
    public static function quantified(Node $node, Scope $scope): Expr
    {
        if ($node->text === ($node->qualifier === 'ANY' ? '=' : '<>')) {
            $in = self::in($node, $scope);
            return $node->qualifier === 'ANY' ? $in : Expr::boolean("NOT {$in->sql()}");
        }
        $rows = self::query($node, $scope)->wrapped($scope->compilation);
        $test = Conditions::compareRows(
            $node->text,
            Conditions::row($node->arguments[0], $scope),
            $rows->exprs(),
            $scope,
        );
        // One row decides it. Failing that, an unknown one leaves it unknown.
        $decisive = (int) ($node->qualifier === 'ANY');
        $exists = static fn (
            string $outcome,
        ): string => "EXISTS (SELECT 1 $rows->body WHERE {$test->sql()} IS $outcome)";
        return Expr::boolean(
            "CASE WHEN {$exists("$decisive")} THEN $decisive WHEN {$exists('NULL')} THEN NULL ELSE NOT $decisive END",
        );
    }

    /** Its SQL in brackets. SQLite would run it just once if it named no outer column, though a variable changes. */
    private static function bracketed(string $sql, Scope $scope): string
    {
        $eachRow = Variables::forEachRow($sql, $scope);
        return $eachRow === null ? "($sql)" : "(SELECT * FROM ($sql) WHERE $eachRow)";
    }

    /** @return list<string> */
    private static function keys(Expr $subject, Expr $value, Scope $scope): array
    {
        $kind = Comparisons::kindOf($subject, $value);
        $collation = $scope->collationOf($subject, $value);
        if (
            $kind === Kind::Text && $collation === $subject->type->collation
            && $scope->compilation->spellings->isPlain($subject)
        ) {
            return [$subject->sql(), Keys::plain($value, $collation)];
        }
        return Comparisons::keys($kind, [$subject, $value], $scope);
    }

    private static function query(Node $node, Scope $scope): CompiledQuery
    {
        return Queries::compile($node->query ?? throw new \LogicException('A subquery has a query.'), $scope);
    }
}
