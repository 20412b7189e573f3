<?php

declare(strict_types=1);

namespace Mayfly\Sql\Syntax;

use Mayfly\Sql\Types\DataType;

/** An expression, as it was written. */
final class Node
{
    /**
     * @param list<Node> $arguments
     * @param list<Ordering> $order within an aggregate
     */
    public function __construct(
        public readonly Op $op,
        public readonly string $text = '',
        public readonly array $arguments = [],
        public readonly ?string $qualifier = null,
        public readonly ?Query $query = null,
        public readonly ?DataType $type = null,
        public readonly bool $isDistinct = false,
        public readonly array $order = [],
        public readonly ?Window $window = null,
        public readonly ?Limit $limit = null,
    ) {
    }

    public static function call(string $name, Node ...$arguments): self
    {
        return new self(Op::Call, $name, array_values($arguments));
    }

    public static function string(string $text): self
    {
        return new self(Op::String, $text);
    }

    /** @return list<Node> the columns that it names, outside any subquery */
    public function columns(): array
    {
        $within = array_map(static fn (Node $argument): array => $argument->columns(), $this->arguments);
        return $this->op === Op::Column ? [$this] : array_merge(...$within);
    }

    /** @return list<string> */
    public function columnNames(): array
    {
        return array_column($this->columns(), 'text');
    }

    public function contains(Op $op): bool
    {
        foreach ($this->arguments as $argument) {
            if ($argument->contains($op)) {
                return true;
            }
        }
        return $this->op === $op;
    }
}
