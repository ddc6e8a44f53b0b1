--- The HTML report, the series list, a selection of records, and a preview of the safe fixes.
local client = require('marcls.client')

local M = {}

--- Opens lines in a window that belongs to no file.
---@param how string the command that makes the window
---@param lines string[]
local function scratch(how, lines)
  vim.cmd(how .. ' | setlocal buftype=nofile bufhidden=wipe noswapfile')
  vim.api.nvim_buf_set_lines(0, 0, -1, false, lines)
end

function M.series()
  local list = client.run('marcls.report', { kind = 'series' })
  if list then
    scratch('new', vim.split(list.text == '' and 'This file has no series.' or list.text, '\n'))
  end
end

---@param query string a MARCspec, or a test as a policy has it
function M.select(query)
  local found = client.run('marcls.select', { query = query })
  if found and found.count > 0 then
    vim.cmd('new ' .. vim.fn.fnameescape(vim.fn.tempname() .. '.mrk'))
    vim.api.nvim_buf_set_lines(0, 0, -1, false, vim.split((found.text:gsub('\r?\n$', '')), '\r?\n'))
  end
  if found then
    client.say(('%d of %d records match.'):format(found.count, found.records))
  end
end

function M.html()
  local page, file = client.run('marcls.report', { kind = 'html' }), vim.fn.tempname() .. '.html'
  if page then
    vim.fn.writefile(vim.split(page.text, '\n'), file)
    if not (vim.ui.open and vim.ui.open(file)) then
      client.say('open this in a browser: ' .. file, vim.log.levels.WARN)
    end
  end
end

function M.preview()
  local fixes = client.run('marcls.applySafeFixes', { preview = true })
  if fixes and fixes.fixed > 0 then
    local lines = vim.api.nvim_buf_get_lines(0, 0, -1, true)
    vim.cmd('tab split | diffthis')
    scratch('rightbelow vnew', lines)
    vim.lsp.util.apply_text_edits(fixes.edits, vim.api.nvim_get_current_buf(), 'utf-16')
    vim.cmd('setlocal syntax=marc nomodifiable | diffthis | wincmd p')
  end
  if fixes then
    client.say(':MarclsFixFile would make ' .. fixes.summary)
  end
end

return M
