<?php

declare(strict_types=1);

namespace Mayfly\Sql\Writes;

use Mayfly\Sql\Result;
use Mayfly\Sql\Session;

/** The affected rows and the insert id of one INSERT. Plugins build locks on both. */
final class InsertTally
{
    public int $affectedRows = 0;

    private ?int $firstGenerated = null;
    private int $lastId = 0;
    private bool $hasWritten = false;

    /** @param bool $reportsLastId whether the last row's own id stands in where none is generated */
    public function __construct(private readonly bool $reportsLastId)
    {
    }

    public function addIgnored(?int $id): void
    {
        $this->lastId = $id ?? $this->lastId;
    }

    public function addNew(int $id, bool $isGenerated): void
    {
        $this->affectedRows++;
        [$this->lastId, $this->hasWritten] = [$id, true];
        $this->firstGenerated ??= $isGenerated && $id !== 0 ? $id : null;
    }

    public function addExisting(bool $isChanged, ?int $id): void
    {
        $this->affectedRows += $isChanged ? 2 : 0;
        [$this->lastId, $this->hasWritten] = [$id ?? 0, $this->hasWritten || $isChanged];
    }

    public function result(Session $session): Result
    {
        $session->lastInsertId = $this->firstGenerated ?? $session->lastInsertId;
        $lastId = $this->hasWritten && $this->reportsLastId ? $this->lastId : 0;
        $id = $this->firstGenerated ?? $session->givenInsertId ?? $lastId;
        return new Result(affectedRows: $this->affectedRows, insertId: $id);
    }
}
