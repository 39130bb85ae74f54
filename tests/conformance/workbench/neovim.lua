-- Edits two grammars through Neovim's own client, in the current folder.

local util = vim.lsp.util

local function expect(actual, expected)
  assert(vim.deep_equal(actual, expected), ('expected %s, found %s'):format(vim.inspect(expected), vim.inspect(actual)))
end

local function wait(what, is_done)
  assert(vim.wait(60000, is_done, 10), 'waited in vain for ' .. what)
end

local function diagnostics(buffer, count)
  wait(count .. ' diagnostics', function() return #vim.diagnostic.get(buffer) == count end)
  return vim.diagnostic.get(buffer)
end

local function lines(buffer)
  return vim.api.nvim_buf_get_lines(buffer, 0, -1, true)
end

--- Puts the cursor on the first `text` of a line.
local function go(line, text)
  vim.api.nvim_win_set_cursor(0, { line, assert(vim.fn.getline(line):find(text, 1, true)) - 1 })
end

--- Asks about the cursor's place.
local function ask(method, more)
  local params = vim.tbl_extend('force', util.make_position_params(0, 'utf-16'), more or {})
  local _, answer = next(assert(vim.lsp.buf_request_sync(0, 'textDocument/' .. method, params, 60000)))
  assert(not (answer.error or answer.err), vim.inspect(answer))
  return answer.result
end

local function steps()
  vim.fn.writefile({ '/// A whole number.', 'Int = { [0-9]+ #Int }' }, 'lib.nez')
  vim.fn.writefile({ "import * from 'lib.nez'\r", "Sum   =   Int {$left '😀' $right(Ints) #Add }*\r" }, 'sum.nez')
  vim.cmd('edit sum.nez')
  local sum = vim.api.nvim_get_current_buf()
  expect({ vim.bo.filetype, vim.bo.fileformat }, { 'nez', 'dos' })

  -- An error after a character of two UTF-16 units, and its fix.
  local error = diagnostics(sum, 1)[1]
  expect(lines(sum)[2]:sub(error.col + 1, error.end_col), 'Ints')
  go(2, 'Ints')
  vim.ui.select = function(items, _, choose) choose(items[1], 1) end
  vim.lsp.buf.code_action()
  diagnostics(sum, 0)
  expect(lines(sum)[2], "Sum   =   Int {$left '😀' $right(Int) #Add }*")

  util.apply_text_edits(ask('formatting', util.make_formatting_params()), sum, 'utf-16')
  expect(lines(sum), { "import * from 'lib.nez'", "Sum = Int {$left '😀' $right(Int) #Add }*" })

  go(2, 'Int)')
  local hover = table.concat(util.convert_input_to_markdown_lines(ask('hover').contents), '\n')
  for _, part in ipairs({ 'A whole number.', 'Int = Int[Empty]', "pub struct Int<'i> {" }) do
    assert(hover:find(part, 1, true), hover)
  end
  expect(#ask('references', { context = { includeDeclaration = true } }), 3)
  expect(vim.tbl_map(function(item) return item.label end, ask('completion')), { 'Int', 'Sum' })
  expect(ask('documentSymbol')[1].name, 'Sum')
  expect(vim.list_slice(ask('semanticTokens/full').data, 1, 3), { 0, 0, #'import' })

  vim.lsp.buf.rename('Whole')
  wait('the rename', function() return lines(sum)[2] == "Sum = Whole {$left '😀' $right(Whole) #Add }*" end)
  go(2, 'Whole)')
  -- The client holds back the changes of another buffer for a moment.
  wait('the other buffer', function() return #ask('definition') == 1 end)
  vim.lsp.buf.definition()
  wait('the jump', function() return vim.fn.expand('%:t') == 'lib.nez' end)
  expect(vim.api.nvim_get_current_line(), 'Whole = { [0-9]+ #Int }')

  -- Nothing has been saved, yet the importer follows what is typed here.
  vim.cmd('normal! IVery')
  diagnostics(sum, 2)
  vim.cmd('normal! 04x')
  diagnostics(sum, 0)
  expect(vim.fn.readfile('lib.nez')[2], 'Int = { [0-9]+ #Int }')

  vim.api.nvim_buf_set_lines(sum, -1, -1, true, { 'example Sum 1+2' })
  expect(diagnostics(sum, 1)[1].code, 'failing_example')
end

local passed, why = xpcall(steps, debug.traceback)
io.stdout:write(passed and 'all steps passed' or why, '\n')
vim.cmd(passed and 'qall!' or 'cquit')
