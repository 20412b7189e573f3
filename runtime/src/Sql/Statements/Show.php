<?php

declare(strict_types=1);

namespace Mayfly\Sql\Statements;

use Mayfly\Sql\Definitions\TableChanges;
use Mayfly\Sql\Functions\Information;
use Mayfly\Sql\Metadata\CreateText;
use Mayfly\Sql\Metadata\InformationSchema;
use Mayfly\Sql\Metadata\Listing;
use Mayfly\Sql\Metadata\TableStatus;
use Mayfly\Sql\Query\Compilation;
use Mayfly\Sql\Result;
use Mayfly\Sql\Schema\Records;
use Mayfly\Sql\Schema\Table;
use Mayfly\Sql\Session;
use Mayfly\Sql\SqlError;
use Mayfly\Sql\Syntax\QueryParser;
use Mayfly\Sql\Syntax\Quoting;
use Mayfly\Sql\Syntax\TableName;
use Mayfly\Sql\Syntax\Tokens;
use Mayfly\Sql\Types\Charset;

/** SHOW and DESCRIBE. */
final class Show
{
    private const HEADINGS = [
        'STATUS' => 'Name Engine #Version Row_format #Rows #Avg_row_length #Data_length #Max_data_length '
            . '#Index_length #Data_free #Auto_increment Create_time Update_time Check_time Collation #Checksum '
            . 'Create_options Comment',
        'INDEX' => 'Table #Non_unique Key_name #Seq_in_index Column_name Collation #Cardinality #Sub_part Packed Null '
            . 'Index_type Comment Index_comment Visible Expression',
        'ENGINES' => 'Engine Support Comment Transactions XA Savepoints',
        'COLLATIONS' => 'Collation Charset #Id Default Compiled #Sortlen',
        'PROCESSLIST' => '#Id User Host db Command #Time State Info',
    ];

    /** The headings of what Mayfly has none of. */
    private const EMPTY = [
        'TRIGGERS' =>
            'Trigger Event Table Statement Timing Created sql_mode Definer character_set_client collation_connection',
        'PROCEDURE STATUS' => self::ROUTINES, 'FUNCTION STATUS' => self::ROUTINES,
        'EVENTS' => 'Db Name Definer Type Status', 'OPEN TABLES' => 'Database Table #In_use #Name_locked',
        'PLUGINS' => 'Name Status Type Library License',
        'MASTER STATUS' => 'File #Position Binlog_Do_DB Binlog_Ignore_DB',
        'SLAVE STATUS' => 'Slave_IO_State', 'REPLICA STATUS' => 'Replica_IO_State',
    ];
    private const ROUTINES = 'Db Name Type Definer Modified Created Security_type Comment';

    private const FIRST_WORDS = [
        'CREATE', 'TABLE', 'CHARACTER', 'PROCEDURE', 'FUNCTION', 'OPEN', 'MASTER', 'SLAVE', 'REPLICA',
    ];

    private readonly QueryParser $parser;
    private readonly Session $session;

    public function __construct(private readonly Tokens $tokens, private readonly Compilation $compilation)
    {
        $this->parser = new QueryParser($tokens);
        $this->session = $compilation->session;
    }

    public function run(): Result
    {
        $tokens = $this->tokens;
        $listing = $tokens->accept('SHOW') ? $this->listing() : $this->description();
        $listing = $tokens->accept('LIKE') ? $listing->like($tokens->string()) : $listing;
        $where = $this->parser->where();
        $tokens->expectEnd();
        $result = $where === null ? $listing->result() : $listing->where($where, $this->compilation);
        $this->session->foundRows = count($result->rows);
        return $result;
    }

    private function description(): Listing
    {
        $tokens = $this->tokens;
        $tokens->next();
        if (!$tokens->isAtName() || in_array($tokens->peek(), ['FORMAT', 'EXTENDED'], true)) {
            throw SqlError::unsupported('EXPLAIN for a query');
        }
        $columns = $this->columns($this->parser->tableName(), isFull: false);
        return $tokens->isAtEnd() ? $columns : $columns->like($tokens->wordOrString());
    }

    private function listing(): Listing
    {
        $tokens = $this->tokens;
        $isFull = $tokens->accept('FULL');
        $isGlobal = $tokens->acceptAny('GLOBAL', 'SESSION', 'LOCAL', 'STORAGE') === 'GLOBAL';
        $what = strtoupper($tokens->word());
        $what .= in_array($what, self::FIRST_WORDS, true) ? ' ' . strtoupper($tokens->word()) : '';
        $headings = self::EMPTY[$what] ?? null;
        if ($headings !== null) {
            $this->acceptDatabase();
            return new Listing(explode(' ', $headings), []);
        }
        $database = $this->session->databaseName;
        return match ($what) {
            'COLUMNS', 'FIELDS' => $this->columns($this->tableAfterFrom(), $isFull),
            'INDEX', 'INDEXES', 'KEYS' => $this->indexes($this->tableAfterFrom()),
            'TABLES' => $this->tables($isFull),
            'TABLE STATUS' => $this->status(),
            'CREATE TABLE', 'CREATE VIEW' => $this->definition($this->parser->tableName()),
            'CREATE DATABASE' => $this->database(),
            'DATABASES', 'SCHEMAS' => new Listing(['Database'], [['information_schema'], [$database]]),
            'VARIABLES' => new Listing(['Variable_name', 'Value'], $this->session->variables->all($isGlobal)),
            'STATUS' => new Listing(['Variable_name', 'Value'], [['Ssl_cipher', ''], ['Threads_connected', '1']]),
            'WARNINGS' => $this->warnings(),
            'GRANTS' => $this->grants(),
            'CHARSET', 'CHARACTER SET' => new Listing(
                ['Charset', 'Description', 'Default collation', '#Maxlen'],
                array_map(
                    static fn (string $name): array
                        => [$name, $name, Charset::defaultCollation($name), Charset::mostBytes($name)],
                    Charset::all(),
                ),
            ),
            'COLLATION' => $this->fromSchema('COLLATIONS'),
            'ENGINES', 'PROCESSLIST' => $this->fromSchema($what),
            default => throw SqlError::unsupported("SHOW $what"),
        };
    }

    private function fromSchema(string $name): Listing
    {
        return InformationSchema::listing($name, $this->compilation, explode(' ', self::HEADINGS[$name]));
    }

    private function database(): Listing
    {
        $name = TableChanges::ownName(
            new TableName($this->session->databaseName, $this->tokens->name()),
            $this->session,
        );
        $options = '/*!40100 DEFAULT CHARACTER SET utf8mb4 COLLATE ' . Session::DATABASE_COLLATION . ' */';
        return new Listing(
            ['Database', 'Create Database'],
            [[$name, 'CREATE DATABASE ' . Quoting::name($name) . " $options"]],
        );
    }

    private function warnings(): Listing
    {
        $limit = $this->parser->limit();
        $row = static fn (SqlError $warning): array => ['Warning', $warning->getCode(), $warning->getMessage()];
        $warnings = array_slice($this->session->warnings, $limit->offset ?? 0, $limit?->count);
        return new Listing(['Level', '#Code', 'Message'], array_map($row, $warnings));
    }

    private function grants(): Listing
    {
        if ($this->tokens->accept('FOR')) {
            $this->parser->expression();
        }
        $grant = 'GRANT ALL PRIVILEGES ON ' . Quoting::name($this->session->databaseName) . '.* TO `root`@`localhost`';
        return new Listing(['Grants for ' . Information::user()], [[$grant]]);
    }

    private function tables(bool $isFull): Listing
    {
        $this->acceptDatabase();
        $tokens = $this->tokens;
        $pattern = $tokens->accept('LIKE') ? $tokens->string() : null;
        $catalog = $this->compilation->catalog;
        $types = array_fill_keys($catalog->reader->names(), 'BASE TABLE')
            + array_fill_keys(array_column($catalog->views->all(), 'name'), 'VIEW');
        ksort($types, SORT_STRING);
        $rows = array_map(
            static fn (int|string $name, string $type): array => $isFull ? [$name, $type] : [$name],
            array_keys($types),
            $types,
        );
        $heading = "Tables_in_{$this->session->databaseName}" . ($pattern === null ? '' : " ($pattern)");
        $listing = new Listing($isFull ? [$heading, 'Table_type'] : [$heading], $rows);
        return $pattern === null ? $listing : $listing->like($pattern);
    }

    private function status(): Listing
    {
        $this->acceptDatabase();
        $withoutType = static fn (array $row): array => [$row[0], ...array_slice($row, 2)];
        return new Listing(
            explode(' ', self::HEADINGS['STATUS']),
            array_map($withoutType, InformationSchema::tables($this->compilation)),
        );
    }

    private function columns(TableName $name, bool $isFull): Listing
    {
        $table = $this->table($name);
        $rows = [];
        foreach ($table->columns as $column) {
            $middle = [
                $column->isNullable ? 'YES' : 'NO', $table->keyOf($column), CreateText::defaultOf($column),
                CreateText::extraOf($column),
            ];
            $rows[] = $isFull
                ? [
                    $column->name,
                    CreateText::type($column->type),
                    $column->collation,
                    ...$middle,
                    'select,insert,update,references',
                    $column->comment,
                ]
                : [$column->name, CreateText::type($column->type), ...$middle];
        }
        $headings = $isFull
            ? 'Field Type Collation Null Key Default Extra Privileges Comment'
            : 'Field Type Null Key Default Extra';
        return new Listing(explode(' ', $headings), $rows);
    }

    private function indexes(TableName $name): Listing
    {
        $table = $this->table($name);
        $row = static fn (array $record): array => [$table->name, ...array_values($record), 'YES', null];
        return new Listing(explode(' ', self::HEADINGS['INDEX']), array_map($row, Records::statistics($table)));
    }

    private function definition(TableName $name): Listing
    {
        $catalog = $this->compilation->catalog;
        $table = $catalog->find($name);
        if ($table !== null) {
            $text = CreateText::ofTable($table, (new TableStatus($table, $this->compilation->sqlite))->nextId());
            return new Listing(['Table', 'Create Table'], [[$table->name, $text]]);
        }
        $view = $catalog->views->find($name->name) ?? throw $catalog->missing($name);
        $row = [$view->name, CreateText::ofView($view), 'utf8mb4', Session::COLLATION];
        return new Listing(['View', 'Create View', 'character_set_client', 'collation_connection'], [$row]);
    }

    private function table(TableName $name): Table
    {
        $catalog = $this->compilation->catalog;
        return $catalog->find($name)
            ?? InformationSchema::viewAsTable(
                $catalog->views->find($name->name) ?? throw $catalog->missing($name),
                $this->compilation,
            );
    }

    private function tableAfterFrom(): TableName
    {
        $this->tokens->expectAny('FROM', 'IN');
        $name = $this->parser->tableName();
        $this->acceptDatabase();
        return $name;
    }

    private function acceptDatabase(): void
    {
        $name = $this->tokens->acceptAny('FROM', 'IN') === null ? null : $this->tokens->name();
        if ($name !== null && $name !== $this->session->databaseName) {
            throw new SqlError(1049, "Unknown database '$name'");
        }
    }
}
